import { destination, type DestinationStream, type Logger, pino } from 'pino';
import { logLevel, type Mode } from './config/environment.js';

export type LogOutput = 'stdout' | 'stderr' | DestinationStream;

/** JSON lines in production, and readable ones elsewhere. `watch` is given each line as JSON. */
export async function createLogger(
  mode: Mode,
  output: LogOutput = 'stdout',
  watch?: (line: string) => void,
): Promise<Logger> {
  const hooks = watch && { streamWrite: (line: string) => (watch(line), line) };
  const options = { level: logLevel(mode), ...(hooks && { hooks }) };
  if (typeof output !== 'string') return pino(options, output);
  const descriptor = output === 'stdout' ? 1 : 2;
  if (mode === 'production') return pino(options, destination(descriptor));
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
