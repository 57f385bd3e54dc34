import { compile, type Fragment, sql } from '../database/fragments.js';
import type { DatabaseLog } from '../database/types.js';
import { runOnDefault } from './query/raw.js';
import { unitOfWork } from './unit-of-work.js';
import { read } from './unit/statements.js';

const SWEEP_EVERY_MS = 60 * 60 * 1000;
const SWEEP_BATCH = 5000;

/** One of Railkeep's own tables in the default database. Each row has an `id` and an `expires_at`. */
export class ExpiringTable {
  readonly #name: string;
  readonly #columns: Fragment;
  readonly #indexed: readonly string[];
  #timer: NodeJS.Timeout | undefined;
  #sweeping: Promise<void> | undefined;

  constructor(name: string, columns: Fragment, indexed: readonly string[] = []) {
    this.#name = name;
    this.#columns = columns;
    this.#indexed = [...indexed, 'expires_at'];
  }

  /** Creates the table if it is missing, and has expired rows swept now and every hour. */
  async start(log: Pick<DatabaseLog, 'warn'>): Promise<void> {
    await this.#create();
    const sweep = (): void => {
      this.#sweeping = this.#sweep().catch((err) =>
        log.warn({ err }, `Expired rows could not be removed from ${this.#name}`),
      );
    };
    this.#timer = setInterval(sweep, SWEEP_EVERY_MS).unref();
    sweep();
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    await this.#sweeping;
  }

  async #create(): Promise<void> {
    const name = this.#name;
    // Looking first lets a role that may not create tables use one that was made for it.
    const { rows } = await read('default', compile(sql`select to_regclass(${name}) is not null`));
    if (rows[0]![0] === true) return;
    await unitOfWork(async () => {
      // "If not exists" alone fails when two servers start at once.
      await runOnDefault(sql`select pg_advisory_xact_lock(hashtext(${name}))`);
      await runOnDefault(sql`
        create table if not exists ${sql.id(name)} (
          id text primary key, ${this.#columns}, expires_at timestamptz(3) not null
        )`);
      for (const column of this.#indexed) {
        const index = sql.id(`${name}_${column}_idx`);
        await runOnDefault(sql`create index if not exists ${index} on ${sql.id(name)} (${sql.id(column)})`);
      }
    });
  }

  async #sweep(): Promise<void> {
    const table = sql.id(this.#name);
    const expired = sql`select id from ${table} where expires_at <= now() limit ${SWEEP_BATCH} for update skip locked`;
    let removed = SWEEP_BATCH;
    while (removed === SWEEP_BATCH && this.#timer !== undefined) {
      removed = (await runOnDefault(sql`delete from ${table} where id in (${expired}) returning 1`)).length;
    }
  }
}
