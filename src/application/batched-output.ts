import type { DestinationStream } from 'pino';

const MOST_CHARACTERS = 16_384;

/** Writes the lines of one turn of the event loop together, as a write costs more than a line does. */
export function batched(output: DestinationStream): DestinationStream {
  let pending = '';
  const flush = (): void => {
    if (pending !== '') output.write(pending);
    pending = '';
  };
  process.once('exit', flush);
  return {
    write(line) {
      if (pending === '') setImmediate(flush);
      pending += line;
      if (pending.length > MOST_CHARACTERS) flush();
    },
  };
}
