import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import { CHECKOUT } from './app-folder.js';

// This only ends a hang: each command is a process that boots an application, which is slow on a busy machine.
export const COMMANDS_TIMEOUT = { timeout: 300_000 };

export interface CommandOptions {
  env?: Record<string, string | undefined>;
  input?: string;
}

export const BIN = join(CHECKOUT, 'bin/railkeep.js');
// Optimising PGlite's WebAssembly takes longer than a test then runs for.
const RAILKEEP = [process.execPath, '--liftoff-only', BIN];
export const SECRET = 'tests-only-4kP9xQ2mV7zL1cR8wB5nT3yH6';

// What a user's shell would not have.
const NOT_INHERITED =
  /^(VITEST|npm_(package|lifecycle)_|(NODE_ENV|PORT|HOST|DATABASE_URL|APP_SECRET|LOG_LEVEL)$)/;

export const eventually = <T>(check: () => T | Promise<T>) =>
  vi.waitFor(check, { timeout: 45_000, interval: 50 });

/** Starts a program, which is ended with the test if it is still running. */
export function launch(cwd: string, [program, ...args]: string[], { env, input }: CommandOptions = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name));
  const child = spawn(program!, args, { cwd, env: { ...Object.fromEntries(inherited), PORT: '0', ...env } });
  child.stdin.end(input);
  const seen = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => (seen[stream] += stripVTControlCharacters(text)));
  }
  const ended = once(child, 'close').then(([status]) => ({
    status,
    ...seen,
    output: seen.stdout + seen.stderr,
  }));
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => {
    await stop();
  });
  const output = () => seen.stdout + seen.stderr;

  /** Waits for a server to say where it is. */
  async function listening() {
    const find = () => /Listening on (http:[^\s"]+)/.exec(output())?.[1];
    await eventually(() => {
      if (find() === undefined && child.exitCode === null) throw new Error(`Not listening:\n${output()}`);
    });
    const url = find();
    if (url === undefined) throw new Error(`The server ended:\n${output()}`);
    const text = async (path: string) => (await fetch(url + path)).text();
    const post = (path: string, fields: Record<string, string>) =>
      fetch(url + path, { method: 'POST', body: new URLSearchParams(fields) });
    return { url, output, stop, text, post };
  }
  return { ended, listening };
}

/** Runs `railkeep` to its end. */
export function railkeep(cwd: string, args: string[], options?: CommandOptions) {
  return launch(cwd, [...RAILKEEP, ...args], options).ended;
}

/** Runs `railkeep`, and gives its standard output. Fails with all that it said unless it succeeds. */
export async function succeed(cwd: string, args: string[], options?: CommandOptions) {
  const { status, stdout, output } = await railkeep(cwd, args, options);
  if (status !== 0) throw new Error(`railkeep ${args.join(' ')} ended with ${status}:\n${output}`);
  return stdout;
}

export function serve(cwd: string, args: string[], options?: CommandOptions) {
  return launch(cwd, [...RAILKEEP, ...args], options).listening();
}
