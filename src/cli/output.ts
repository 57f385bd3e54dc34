import { inspect } from 'node:util';
import { placeOf } from '../application/explain-load-failure.js';
import type { DatabaseLog } from '../database/types.js';
import { RailkeepError } from '../support/railkeep-error.js';

export const say = (text = ''): void => void process.stdout.write(`${text}\n`);

export const warn = (text: string): void => void process.stderr.write(`${text}\n`);

const report = (_details: object, message: string): void => warn(message);

/** Passes on what a database says of itself, as plain lines beside a command's output. */
export const progress: DatabaseLog = { info: report, warn: report, error: report };

/** Rows of text, in columns. */
export function table(rows: readonly (readonly string[])[]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = (rows[0] ?? []).map((_, column) => widthOf(column));
  const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column]!)).join('  '));
  return lines.map((line) => line.trimEnd()).join('\n');
}

/** Railkeep's own errors say what to do, so they get only the application's line. Others get their stack. */
export function describeError(error: unknown, root: string | undefined): string {
  if (!(error instanceof RailkeepError)) return inspect(error);
  const place = root === undefined ? undefined : placeOf(error, root);
  return place === undefined ? error.message : `${error.message}\n  in ${place}`;
}

/** Exits once all output is written, even if the application has left a timer or a socket open. */
export async function exit(): Promise<never> {
  for (const stream of [process.stdout, process.stderr]) {
    await new Promise((resolve) => stream.write('', resolve));
  }
  process.exit();
}
