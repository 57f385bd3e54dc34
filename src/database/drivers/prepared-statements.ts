import { createHash } from 'node:crypto';
import type { Layout } from './result-builder.js';
import { isServerError } from './translate-error.js';

const MOST_STATEMENTS = 200;
const LONGEST_SQL = 8192;
/** How often a full connection may turn statements away before a fresh one would serve better. */
const MOST_MISSES = 10_000;

const PREPARABLE = /^\s*(select|insert|update|delete|with)\b/i;
// A changed result, a parameter whose type no longer fits, or a name that a pooler has lost or has twice.
const MAY_BE_OUTDATED = /^(0A|22|26|42)/;

/** A statement that a connection has prepared. */
export interface Prepared {
  readonly name: string;
  /** Of its rows, once known. The server then need not describe them again. */
  layout: Layout | undefined;
}

/** The statements that one connection has prepared. */
export class PreparedStatements {
  readonly #statements = new Map<string, Prepared>();
  #misses = 0;
  #outdated = false;

  /** Whether the connection should be replaced, which is how its statements are all forgotten. */
  get isSpent(): boolean {
    return this.#outdated || this.#misses > MOST_MISSES;
  }

  find(sql: string): Prepared | undefined {
    return this.#statements.get(sql);
  }

  /** Names a statement that is to be prepared now, unless it is not worth a place. */
  add(sql: string): Prepared | undefined {
    if (sql.length > LONGEST_SQL || !PREPARABLE.test(sql)) return undefined;
    if (this.#statements.size >= MOST_STATEMENTS) {
      this.#misses++;
      return undefined;
    }
    // From its text, so that behind a pooler one name never stands for two statements.
    const name = `railkeep_${createHash('sha256').update(sql).digest('base64url').slice(0, 22)}`;
    const statement: Prepared = { name, layout: undefined };
    this.#statements.set(sql, statement);
    return statement;
  }

  /** Takes note that a statement failed under its name and worked without it. */
  markOutdated(): void {
    this.#outdated = true;
    this.#statements.clear();
  }
}

/** Whether an error may come from running a statement as it was prepared, and not from the statement. */
export const mayBeOutdated = (error: unknown): boolean =>
  isServerError(error) && MAY_BE_OUTDATED.test(error.code);
