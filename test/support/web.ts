import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pino } from 'pino';
import { Controller, Get } from 'railkeep';
import { onTestFinished } from 'vitest';
import { createWebServer } from '../../src/http/create-web-server.js';
import type { WebServerOptions } from '../../src/http/web-server-options.js';
import type { AbstractClass } from '../../src/support/types.js';
import type { DiscoveredClass } from '../../src/views/discovered-class.js';
import { Visitor } from './web-visitor.js';

export interface AppOptions extends Partial<Omit<WebServerOptions, 'classes'>> {
  classes?: (AbstractClass | DiscoveredClass)[];
  /** The application's files, by path from its root. */
  files?: Record<string, string | Uint8Array>;
}

/** Gives `Visitor` a CSRF token, as a page with a form would. */
export class TestTokenController extends Controller {
  @Get()
  index() {
    return this.text(this.context.csrfToken());
  }
}

/** A logger that keeps every line that it is given. */
export function recordingLogger() {
  const logs: any[] = [];
  const logger = pino({ level: 'trace' }, { write: (line) => void logs.push(JSON.parse(line)) });
  return { logger, logs };
}

/** Boots a web server on a temporary folder. Both are gone when the test ends. */
export async function startApp({ classes = [], files = {}, ...options }: AppOptions = {}) {
  const root = mkdtempSync(join(tmpdir(), 'railkeep-web-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const write = (file: string, content: string | Uint8Array) => {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), content);
  };
  for (const [file, content] of Object.entries(files)) write(file, content);

  const { logger, logs } = recordingLogger();
  const server = await createWebServer({
    root,
    mode: 'test',
    logger,
    secrets: ['a secret that only these tests use'],
    classes: [...classes, TestTokenController].map((each) =>
      typeof each === 'function' ? { type: each, file: 'src/app.ts' } : each,
    ),
    ...options,
  });
  onTestFinished(async () => {
    server.fastify.server.closeAllConnections();
    await server.close();
  });

  return {
    server,
    root,
    logs,
    write,
    /** One visitor, for tests that need no other. */
    visitor: new Visitor(server.fastify),
    newVisitor: () => new Visitor(server.fastify),
    /** Listens on loopback, and gives the origin. */
    listen: () => server.fastify.listen({ host: '127.0.0.1', port: 0 }),
  };
}

/** A point at which an action waits until the test lets it go on. */
export function gate() {
  let open!: () => void;
  let arrive!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  const reached = new Promise<void>((resolve) => (arrive = resolve));
  const pass = () => {
    arrive();
    return opened;
  };
  return { open, reached, pass };
}

/** An `aroundRequest` whose commit fails while `commit.fails` is set. */
export function fallibleCommit() {
  const commit = {
    fails: false,
    aroundRequest: async <T>(run: () => T | PromiseLike<T>) => {
      const result = await run();
      if (!commit.fails) return result;
      commit.fails = false;
      throw new Error('The commit failed');
    },
  };
  return commit;
}
