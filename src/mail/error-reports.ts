import { hostname } from 'node:os';
import { truncate } from '../views/helpers/text.js';
import { oneLine } from './message.js';

const MOST_KINDS = 20;
const LONGEST_TEXT = 8000;
// Pino writes the level first, and 50 and 60 are error and fatal.
const ERROR_LINE = /^\{"level":[56]0,/;

interface LoggedError {
  readonly time: number;
  readonly msg?: string;
  readonly reqId?: string;
  readonly err?: { readonly message?: string; readonly stack?: string };
}

interface Kind {
  readonly first: LoggedError;
  count: number;
}

/** Mails the first logged error at once, and after that at most one digest in each interval. */
export class ErrorReports {
  readonly #intervalMs: number;
  readonly #send: (subject: string, text: string) => void;
  readonly #kinds = new Map<string, Kind>();
  #count = 0;
  #quiet: NodeJS.Timeout | undefined;

  constructor(intervalMs: number, send: (subject: string, text: string) => void) {
    this.#intervalMs = intervalMs;
    this.#send = send;
  }

  /** Takes each line of the log as it is written. */
  watch(line: string): void {
    if (!ERROR_LINE.test(line)) return;
    const logged = JSON.parse(line) as LoggedError;
    const headline = headlineOf(logged);
    const kind = this.#kinds.get(headline);
    this.#count++;
    if (kind !== undefined) kind.count++;
    else if (this.#kinds.size < MOST_KINDS) this.#kinds.set(headline, { first: logged, count: 1 });
    if (this.#quiet === undefined) this.#report();
  }

  /** Sends what has been held back. */
  close(): void {
    clearTimeout(this.#quiet);
    this.#report();
    clearTimeout(this.#quiet);
  }

  #report(): void {
    this.#quiet = undefined;
    const [headline] = this.#kinds.keys();
    if (headline === undefined) return;
    const kinds = [...this.#kinds.values()];
    const unlisted = this.#count - kinds.reduce((sum, { count }) => sum + count, 0);
    const parts = [...kinds.map(describe), ...(unlisted > 0 ? [`${unlisted} more are in the log.`] : [])];
    const subject = `[${hostname()}] ${this.#count === 1 ? '' : `${this.#count} errors, first: `}${headline}`;
    this.#kinds.clear();
    this.#count = 0;
    this.#quiet = setTimeout(() => this.#report(), this.#intervalMs).unref();
    this.#send(subject, parts.join('\n\n----\n\n'));
  }
}

const headlineOf = ({ err, msg }: LoggedError): string =>
  truncate(oneLine(String(err?.message ?? msg ?? 'An error')), 120);

/** Only these fields are taken, since the rest of a line may hold what should not leave the server. */
function describe({ first: { time, msg, reqId, err }, count }: Kind): string {
  const when = `${count === 1 ? 'At' : `${count} times, first at`} ${new Date(time).toISOString()}`;
  const lines = [
    msg,
    reqId === undefined ? when : `${when}, in request ${reqId}`,
    err?.stack ?? err?.message,
  ];
  return lines.filter(Boolean).join('\n').slice(0, LONGEST_TEXT);
}
