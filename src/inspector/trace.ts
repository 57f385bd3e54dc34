/** A name, and its value as text. */
export type Entry = readonly [name: string, value: string];

export interface TracedQuery {
  readonly sql: string;
  readonly parameters: readonly string[];
  readonly durationMs: number;
  readonly failed: boolean;
}

export interface TracedTemplate {
  readonly file: string;
  readonly depth: number;
  readonly startedAt: number;
  readonly durationMs: number;
  readonly failed: boolean;
}

/** Some lines of a file, around the one that matters. */
export interface Excerpt {
  readonly file: string;
  readonly line: number;
  readonly firstLine: number;
  readonly lines: readonly string[];
}

export interface StackFrame {
  readonly name: string;
  readonly place: string;
  /** Whether it is in the application, as opposed to Railkeep, a package or Node. */
  readonly isOwn: boolean;
}

export interface Failure {
  readonly name: string;
  readonly code: string | undefined;
  readonly message: string;
  readonly excerpt: Excerpt | undefined;
  readonly frames: readonly StackFrame[];
}

/** A list that keeps its first items, and counts the rest. */
export class Capped<Item> {
  readonly items: Item[] = [];
  count = 0;
  totalMs = 0;

  add(make: () => Item, durationMs = 0): void {
    if (this.count++ < MOST_ITEMS) this.items.push(make());
    this.totalMs += durationMs;
  }
}

const MOST_ITEMS = 200;

/** What one request did. It holds only text and numbers, so it keeps nothing of the request alive. */
export interface Trace {
  readonly id: string;
  readonly at: Date;
  readonly method: string;
  path: string;
  status: number;
  durationMs: number;
  route?: { readonly pattern: string; readonly action: string };
  readonly filters: { readonly name: string; readonly phase: string; stopped: boolean }[];
  input: readonly Entry[];
  bound: readonly Entry[];
  readonly queries: Capped<TracedQuery>;
  readonly templates: Capped<TracedTemplate>;
  /** The error, then its causes. */
  failures: readonly Failure[];
  /** Whether the error page is to stand in for the response. */
  isCrash: boolean;
}
