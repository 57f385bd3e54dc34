# docker build -t app .
# docker run -p 3000:3000 -e APP_SECRET -e DATABASE_URL app
# Without DATABASE_URL the data is in /app/.railkeep, so add: -v app-data:/app/.railkeep

FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
# A pattern, so that the folder may be missing.
COPY vendo[r] vendor/
RUN npm ci
COPY . .
RUN npm run build && rm -rf .railkeep && mkdir .railkeep
# --omit=dev alone keeps TypeScript and vitest, because they are optional peers of Railkeep.
RUN npm pkg delete devDependencies && npm prune --omit=dev

FROM node:24-slim
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
WORKDIR /app
COPY --from=build /app .
RUN chown node:node .railkeep
USER node
EXPOSE 3000
# With a basePath, put it before /up/live.
HEALTHCHECK --start-period=60s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/up/live`).then((r) => process.exit(r.ok ? 0 : 1))"]
# Not through npm, so that SIGTERM reaches the server.
CMD ["node", "node_modules/railkeep/bin/railkeep.js", "start"]
