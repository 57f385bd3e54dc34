import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { decodeText } from '../../support/decode-text.js';
import { isServerError, reasonOf } from '../drivers/translate-error.js';
import { SqlFileError } from '../errors.js';
import { inTransaction } from '../in-transaction.js';
import type { Database, Executor } from '../types.js';
import { copiesFromClient, splitStatements, type Statement } from './split-statements.js';

const BEGINS = /^(begin|start\s+transaction)\b/i;
const COMMITS = /^(commit|end)\b/i;
const ROLLS_BACK = /^(rollback|abort)\b(?!.*\bto\b)/is;
const REFUSES_TRANSACTION = /^(vacuum|(create|drop|reindex)\s+(unique\s+)?\w+\s+concurrently)\b/i;
// pg_dump brackets its output with these, which mean something to psql alone.
const DUMP_GUARD = /^\\(un)?restrict\b/;

/** Runs a file of SQL: all or nothing, unless it has transactions of its own or cannot run in one. */
export async function runSqlFile(database: Database, path: string | URL): Promise<void> {
  const { file, statements } = await load(path);
  const control = statements.findLast(
    ({ sql }) => BEGINS.test(sql) || COMMITS.test(sql) || ROLLS_BACK.test(sql),
  );
  if (control !== undefined && BEGINS.test(control.sql)) {
    throw new SqlFileError(`${file}:${control.line}: This transaction never ends. Add a COMMIT.`);
  }
  const asWritten = control !== undefined || statements.some(({ sql }) => REFUSES_TRANSACTION.test(sql));
  await database.withConnection((connection) => {
    const runOn = (executor: Executor): Promise<void> => run(executor, file, statements);
    return asWritten ? runOn(connection) : inTransaction(connection, runOn);
  });
}

/** Runs a file of SQL as part of a larger piece of work, without the file's own BEGIN and COMMIT. */
export async function includeSqlFile(executor: Executor, path: string | URL): Promise<void> {
  const { file, statements } = await load(path);
  const inner = statements.filter(({ sql }) => !BEGINS.test(sql) && !COMMITS.test(sql));
  await run(executor, file, inner);
}

async function load(path: string | URL): Promise<{ file: string; statements: Statement[] }> {
  const file = path instanceof URL ? fileURLToPath(path) : path;
  const bytes = await readFile(file).catch((cause: unknown) => {
    throw new SqlFileError(`Cannot read ${file}: ${reasonOf(cause)}. Check the path.`, { cause });
  });
  const statements = splitStatements(decode(bytes, file)).filter(({ sql }) => !DUMP_GUARD.test(sql));
  const foreign = statements.find((each) => each.sql.startsWith('\\') || copiesFromClient(each));
  if (foreign !== undefined) {
    throw new SqlFileError(
      `${file}:${foreign.line}: Only psql can run a backslash command or COPY FROM STDIN. ` +
        'Remove it, or make the dump with "pg_dump --inserts".',
    );
  }
  return { file, statements };
}

function decode(bytes: Uint8Array, file: string): string {
  const text = decodeText(bytes);
  if (text === undefined)
    throw new SqlFileError(`${file} is neither UTF-8 nor UTF-16 text. Save it as UTF-8.`);
  return text.replace(/\r\n?/g, '\n');
}

async function run(executor: Executor, file: string, statements: readonly Statement[]): Promise<void> {
  for (const statement of statements) {
    try {
      await executor.executeScript(statement.sql);
    } catch (cause) {
      throw new SqlFileError(`${file}:${lineOf(cause, statement)}: ${reasonOf(cause)}`, { cause });
    }
  }
}

function lineOf(error: unknown, { sql, line }: Statement): number {
  const cause = error instanceof Error ? error.cause : undefined;
  if (!isServerError(cause) || cause.position === undefined) return line;
  // PostgreSQL counts whole characters.
  const before = Array.from(sql).slice(0, Number(cause.position) - 1);
  return line + before.filter((character) => character === '\n').length;
}
