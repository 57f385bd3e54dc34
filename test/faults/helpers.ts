import { cpSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { openDatabase } from '../../src/database/open-database.js';
import { createAppFolder } from '../support/app-folder.js';
import { eventually, SECRET, serve, succeed } from '../support/command.js';
import { testDatabaseConfig } from '../support/database.js';

export type Server = Awaited<ReturnType<typeof serve>>;

export const MIB = 1024 * 1024;
export const FORM = 'application/x-www-form-urlencoded';
export const JSON_TYPE = 'application/json';
export const MULTIPART = 'multipart/form-data; boundary=b';
export const FILE = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.txt"\r\n\r\n';

let built: Promise<string> | undefined;

async function build() {
  const { root } = await createAppFolder();
  cpSync(fileURLToPath(new URL('app', import.meta.url)), root, { recursive: true });
  await succeed(root, ['build']);
  return root;
}

/** Starts the application in ./app for production. It is built once for each test file. */
export async function start(
  url: string | undefined,
  settings: object = {},
  env: Record<string, string> = {},
) {
  const own = {
    APP_SECRET: SECRET,
    SMTP_URL: 'smtp://127.0.0.1:1',
    DATABASE_URL: url,
    SETTINGS: JSON.stringify(settings),
  };
  return serve(await (built ??= build()), ['start'], { env: { ...own, ...env } });
}

/** The test's own view of a database on the server: a new one, unless a URL is given. */
export async function watchDatabase(given?: string) {
  const url = given ?? (await testDatabaseConfig()).url!;
  const database = await openDatabase({ url });
  onTestFinished(() => database.close());
  const column = async (sql: string) => (await database.execute(sql)).rows.map(([value]) => value);
  const others = 'from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()';
  const count = async (condition: string) =>
    Number(await column(`select count(*) ${others} and ${condition}`));
  const waitFor = (condition: string, number: number) =>
    eventually(async () => expect(await count(condition)).toBe(number));
  return {
    url,
    column,
    terminate: (condition: string) => column(`select pg_terminate_backend(pid) ${others} and ${condition}`),
    until: waitFor,
    untilWaiting: (number: number) => waitFor("wait_event_type = 'Lock'", number),
    untilNoTransaction: () => waitFor("backend_type = 'client backend' and state <> 'idle'", 0),
    /** Holds requests where the statement makes them wait: by default, after their first write. */
    async closeGate(statement = 'select pg_advisory_xact_lock(1)') {
      const transaction = await database.begin();
      await transaction.execute(statement);
      onTestFinished(() => transaction.rollback());
      return () => transaction.rollback();
    },
  };
}

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

export const json = async (server: Server, path: string) => JSON.parse(await server.text(path));

export const untilCounts = (server: Server, counts: object) =>
  eventually(async () => expect(await json(server, '/probes/counts')).toMatchObject(counts));

/** Posts a form and reads the whole answer, without following a redirect. */
export async function post(url: string, fields: Record<string, string> = {}, init: RequestInit = {}) {
  const response = await fetch(url, {
    method: 'POST',
    body: new URLSearchParams(fields),
    redirect: 'manual',
    ...init,
  });
  const cookies = response.headers.getSetCookie().map((line) => line.split(';')[0]);
  return { status: response.status, body: await response.text(), cookie: cookies.join('; ') };
}

/** Clients that write batches of three rows without a break, until the server is gone. */
export function writeUntilGone(server: Server, name: string) {
  const acknowledged: string[] = [];
  const refused: number[] = [];
  const clients = times(8, async (client) => {
    for (let count = 0; count < 5000; count++) {
      const answer = await post(`${server.url}/entries?pause`, { batch: `${name}-${client}-${count}` }).catch(
        () => undefined,
      );
      if (answer === undefined) return;
      if (answer.status === 200) acknowledged.push(answer.body);
      else refused.push(answer.status);
    }
  });
  const underWay = () => eventually(() => expect(acknowledged.length).toBeGreaterThan(40));
  return { acknowledged, refused, underWay, ended: Promise.all(clients) };
}
