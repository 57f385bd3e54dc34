import { createHash } from 'node:crypto';
import { isServerError } from './translate-error.js';

const MOST_STATEMENTS = 200;
const LONGEST_SQL = 8192;
/** How often a full connection may turn statements away before a fresh one would serve better. */
const MOST_MISSES = 10_000;

const PREPARABLE = /^\s*(select|insert|update|delete|with)\b/i;
// A changed result, a parameter whose type no longer fits, or a name that a pooler has lost or has twice.
const MAY_BE_OUTDATED = /^(0A|22|26|42)/;

/** The statements that one connection has prepared. */
export class PreparedStatements {
  readonly #names = new Map<string, string>();
  #misses = 0;
  #outdated = false;

  /** Whether the connection should be replaced, which is how its statements are all forgotten. */
  get isSpent(): boolean {
    return this.#outdated || this.#misses > MOST_MISSES;
  }

  nameOf(sql: string): string | undefined {
    return this.#names.get(sql);
  }

  /** A name for a statement that is to be prepared now, or an empty one if it is not worth a place. */
  add(sql: string): string {
    if (sql.length > LONGEST_SQL || !PREPARABLE.test(sql)) return '';
    if (this.#names.size >= MOST_STATEMENTS) {
      this.#misses++;
      return '';
    }
    // From its text, so that behind a pooler one name never stands for two statements.
    const name = `railkeep_${createHash('sha256').update(sql).digest('base64url').slice(0, 22)}`;
    this.#names.set(sql, name);
    return name;
  }

  /** Takes note that a statement failed under its name and worked without it. */
  markOutdated(): void {
    this.#outdated = true;
    this.#names.clear();
  }
}

/** Whether an error may come from running a statement as it was prepared, and not from the statement. */
export const mayBeOutdated = (error: unknown): boolean =>
  isServerError(error) && MAY_BE_OUTDATED.test(error.code);
