import { destination, type DestinationStream, type Logger, pino } from 'pino';
import { ambient } from '../record/unit/ambient.js';
import { batched } from './batched-output.js';
import { logLevel, type Mode } from './config/environment.js';
import { redact } from './redact.js';

export type LogOutput = 'stdout' | 'stderr' | DestinationStream;

/** JSON lines in production, and readable ones elsewhere. `watch` is given each line as JSON. */
export async function createLogger(
  mode: Mode,
  output: LogOutput = 'stdout',
  watch?: (line: string) => void,
): Promise<Logger> {
  function streamWrite(written: string): string {
    const line = redact(withRequestId(written));
    watch?.(line);
    return line;
  }
  const options = { level: logLevel(mode), hooks: { streamWrite } };
  if (typeof output !== 'string') return pino(options, output);
  const descriptor = output === 'stdout' ? 1 : 2;
  if (mode === 'production') return pino(options, batched(destination(descriptor)));
  const { prettyFactory, isColorSupported } = (await import('pino-pretty')).default;
  const format = prettyFactory({
    colorize: isColorSupported && (process[output].isTTY || 'FORCE_COLOR' in process.env),
    translateTime: 'SYS:HH:MM:ss',
    singleLine: true,
    // The message says these already.
    ignore: 'pid,hostname,reqId,method,path,status,migration,url',
  });
  return pino(options, { write: (line) => void process[output].write(format(line)) });
}

/** A singleton, a model or the database logs through the application's logger, which knows of no request. */
function withRequestId(line: string): string {
  const { requestId } = ambient();
  if (requestId === undefined || line.includes('"reqId":')) return line;
  return `${line.slice(0, line.lastIndexOf('}'))},"reqId":${JSON.stringify(requestId)}}\n`;
}
