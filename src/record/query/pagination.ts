import { DatabaseError } from '../../database/errors.js';
import { InvalidCursorError, QueryError } from '../errors.js';
import { aggregate, COUNT } from './aggregates.js';
import { findRecords, originOf } from './find.js';
import { batchAfter, type Position } from './keyset.js';
import { withStableOrder } from './ordering.js';
import type { QuerySpec } from './spec.js';

/** One numbered page of a list. */
export interface Page<T> {
  readonly items: T[];
  /** How many records there are on all pages. */
  readonly total: number;
  /** Counted from 1. */
  readonly page: number;
  readonly perPage: number;
  /** How many pages there are: 0 for an empty list. */
  readonly pages: number;
}

/** One page of a list that is gone through by cursor. */
export interface CursorPage<T> {
  readonly items: T[];
  /** What to pass as `after` for the following page; null on the last. */
  readonly next: string | null;
}

export interface PageOptions {
  /** 1 unless given. */
  readonly page?: number | null | undefined;
  /** 20 unless given, and at most 1,000. */
  readonly perPage?: number | null | undefined;
}

export interface CursorPageOptions extends Pick<PageOptions, 'perPage'> {
  /** The `next` of the page before. */
  readonly after?: string | null | undefined;
}

const MOST_PER_PAGE = 1000;
const LAST_PAGE = 2 ** 31;
const LONGEST_CURSOR = 16_384;

/** Page numbers come from URLs, so one that is out of range is brought into range and is no error. */
function clamp(given: unknown, fallback: number, most: number): number {
  const number = Math.floor(Number(given ?? fallback));
  return Number.isNaN(number) ? fallback : Math.min(Math.max(number, 1), most);
}

function wholeList(spec: QuerySpec): QuerySpec {
  if (spec.limit === undefined && spec.offset === undefined) return withStableOrder(spec);
  throw new QueryError(
    'A query with limit() or offset() cannot be paginated. Remove them, and pass perPage.',
  );
}

export async function paginate(query: QuerySpec, options: PageOptions): Promise<Page<object>> {
  const spec = wholeList(query);
  const page = clamp(options.page, 1, LAST_PAGE);
  const perPage = clamp(options.perPage, 20, MOST_PER_PAGE);
  const offset = (page - 1) * perPage;
  const { states } = await findRecords({ ...spec, limit: perPage, offset });
  const isLast = states.length < perPage && (states.length > 0 || page === 1);
  const total = isLast
    ? offset + states.length
    : Number(await aggregate({ ...spec, lock: undefined }, COUNT));
  return {
    items: states.map(({ record }) => record),
    total,
    page,
    perPage,
    pages: Math.ceil(total / perPage),
  };
}

export async function paginateByCursor(
  query: QuerySpec,
  options: CursorPageOptions,
): Promise<CursorPage<object>> {
  const spec = wholeList(query);
  const perPage = clamp(options.perPage, 20, MOST_PER_PAGE);
  const order = spec.orderings.map(({ path, descending }) => `${descending ? '-' : ''}${path ?? ''}`).join();
  const position = options.after ? decodeCursor(options.after, order, spec.orderings.length) : undefined;
  try {
    const { states, positions } = await batchAfter(spec, position, perPage + 1, originOf(spec.mapping));
    const next = states.length > perPage ? encodeCursor(order, positions[perPage - 1]!) : null;
    return { items: states.slice(0, perPage).map(({ record }) => record), next };
  } catch (error) {
    const isBadValue = error instanceof DatabaseError && error.sqlState?.startsWith('22');
    throw position && isBadValue ? new InvalidCursorError({ cause: error }) : error;
  }
}

function encodeCursor(order: string, position: Position): string {
  return Buffer.from(JSON.stringify([order, ...position])).toString('base64url');
}

function decodeCursor(cursor: string, order: string, length: number): Position {
  let parts: unknown;
  try {
    if (cursor.length <= LONGEST_CURSOR) parts = JSON.parse(Buffer.from(cursor, 'base64url').toString());
  } catch (error) {
    throw new InvalidCursorError({ cause: error });
  }
  const isValue = (part: unknown): boolean =>
    part === null || (typeof part === 'string' && !part.includes('\0'));
  if (Array.isArray(parts) && parts[0] === order && parts.length === length + 1 && parts.every(isValue)) {
    return parts.slice(1) as Position;
  }
  throw new InvalidCursorError();
}
