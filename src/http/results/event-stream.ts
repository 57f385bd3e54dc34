import { once } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import type { Logger } from '../../container/logger.js';
import { InvalidArgumentError } from '../../support/errors.js';
import { SafeHtml } from '../../support/safe-html.js';
import { toJson } from '../../support/to-json.js';

/** One server-sent event. */
export interface ServerEvent {
  /** Text and safe HTML go as they are, and anything else as JSON. */
  readonly data: unknown;
  /** The name that the client listens for; `message` unless given. */
  readonly event?: string;
  /** What the client sends as `Last-Event-ID` when it connects again. */
  readonly id?: string | number;
  readonly retryMs?: number;
}

/** Gives the events. `signal` aborts when the client has gone or the server is stopping. */
export type EventSource = (signal: AbortSignal) => AsyncIterable<ServerEvent>;

// Proxies drop a connection that has been silent for 30 or 60 seconds.
const HEARTBEAT_MS = 15_000;
const COMMENT = ':\n\n';

/** A stream that asks `source` for nothing until it is read, and so not before the commit. */
export function eventStream(source: EventSource, stopping: AbortSignal, log: Logger): Readable {
  const stream = new PassThrough();
  stream.once('resume', () => void pump(source, stream, stopping, log));
  return stream;
}

async function pump(
  source: EventSource,
  stream: PassThrough,
  stopping: AbortSignal,
  log: Logger,
): Promise<void> {
  const ended = new AbortController();
  const { signal } = ended;
  const heartbeat = setInterval(() => stream.write(COMMENT), HEARTBEAT_MS);
  const end = (): void => {
    clearInterval(heartbeat);
    stopping.removeEventListener('abort', end);
    ended.abort();
    stream.end();
  };
  stream.once('close', end);
  stopping.addEventListener('abort', end);
  // The headers go out with the first bytes.
  stream.write(COMMENT);
  try {
    if (stopping.aborted) return;
    for await (const event of source(signal)) {
      if (signal.aborted) return;
      if (!stream.write(format(event))) await once(stream, 'drain', { signal });
    }
  } catch (error) {
    if (!signal.aborted) log.error({ err: error }, 'An event stream failed');
  } finally {
    end();
  }
}

function format(given: ServerEvent): string {
  if (typeof given !== 'object' || given === null || !('data' in given)) {
    throw new InvalidArgumentError(
      "An event must be an object with data, as in yield { event: 'tick', data }.",
    );
  }
  const { data, event, id, retryMs: retry } = given;
  const fields = Object.entries({ event, id, retry }).filter(([, value]) => value !== undefined);
  if (fields.some(([, value]) => /[\r\n]/.test(String(value)))) {
    throw new InvalidArgumentError(
      "An event's name and id cannot hold a line break. Put such text in its data.",
    );
  }
  const text = typeof data === 'string' || data instanceof SafeHtml ? data.toString() : toJson(data);
  const lines = [...fields, ...text.split(/\r\n?|\n/).map((line) => ['data', line])];
  return `${lines.map(([name, value]) => `${name}: ${value}\n`).join('')}\n`;
}
