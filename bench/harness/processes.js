import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { BenchmarkError } from './errors.js';

const running = new Set();
let interrupted = false;

export const wasInterrupted = () => interrupted;

export function interrupt() {
  interrupted = true;
  void stopAll();
}

/** Starts a process that `stopAll` will end. */
export function start(command, args, options) {
  if (interrupted) throw new BenchmarkError('Interrupted.');
  const child = spawn(command, args, options);
  running.add(child);
  for (const event of ['exit', 'error']) child.on(event, () => running.delete(child));
  return child;
}

export async function stop(child) {
  if (!running.has(child)) return;
  child.kill('SIGKILL');
  await once(child, 'exit');
}

export const stopAll = () => Promise.all([...running].map(stop));

/** Runs a command to its end, and gives what it printed. */
export async function run(command, args, options) {
  const child = start(command, args, { timeout: 600_000, ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const [status] = await once(child, 'close');
  if (status !== 0) throw new BenchmarkError(`"${command} ${args.join(' ')}" failed:\n${output}`);
  return output;
}
