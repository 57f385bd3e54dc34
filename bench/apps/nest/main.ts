import csrfProtection from '@fastify/csrf-protection';
import secureSession from '@fastify/secure-session';
import view from '@fastify/view';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Eta } from 'eta';
import { LogController } from 'fastify';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { addStandardHooks, POOL_SIZE } from '../shared/settings.js';
import { Fortune, Link, Tag, User } from './entities.js';
import { LinksController } from './links.js';
import { LoginController } from './login.js';
import { Messages, PagesController } from './pages.js';

const entities = [Fortune, Link, Tag, User];

@Module({
  imports: [
    TypeOrmModule.forRoot({ type: 'postgres', url: process.env.DATABASE_URL, poolSize: POOL_SIZE, entities }),
    TypeOrmModule.forFeature(entities),
  ],
  controllers: [PagesController, LoginController, LinksController],
  providers: [Messages],
})
class AppModule {}

const adapter = new FastifyAdapter({
  logger: { level: process.env.LOG_LEVEL },
  logController: new LogController({ disableRequestLogging: true }),
});
const app = await NestFactory.create<NestFastifyApplication>(AppModule, adapter);
const server = adapter.getInstance();
addStandardHooks(server);
app.enableCsrfProtection();

const key = createHash('sha256').update(process.env.APP_SECRET!).digest();
await app.register(secureSession, { key, cookie: { path: '/', httpOnly: true, sameSite: 'lax' } });
await app.register(csrfProtection, { sessionPlugin: '@fastify/secure-session' });
server.addHook('onRoute', (route) => {
  if (route.method === 'POST') route.preHandler = (...args) => server.csrfProtection(...args);
});
await app.register(view, { engine: { eta: new Eta() }, root: join(import.meta.dirname, '../shared/views') });

await app.listen(Number(process.env.PORT), '127.0.0.1');
