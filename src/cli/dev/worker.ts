import { type ChildProcess, fork } from 'node:child_process';
import type { FromWorker, Outcome, ToWorker } from './messages.js';

const KILL_AFTER_MS = 1000;

export type Configured = FromWorker & { type: 'configured' };

/** A child process that runs one version of the application's code. */
export class Worker {
  /** Resolves once the process has ended, for whatever reason. */
  readonly ended: Promise<void>;
  readonly #child: ChildProcess;
  readonly #loaded: Promise<unknown>;
  #stopped = false;

  constructor(root: string, env: NodeJS.ProcessEnv) {
    const main = new URL('worker-main.js', import.meta.url);
    this.#child = fork(main, { cwd: root, env, stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
    this.ended = new Promise((resolve) =>
      this.#child.once('exit', () => resolve()).on('error', () => resolve()),
    );
    this.#loaded = this.#next();
  }

  /** Whether it was asked to end. */
  get stopped(): boolean {
    return this.#stopped;
  }

  /** Boots the application, calling `prepare` once its config is known. */
  async boot(
    allowedHosts: readonly string[],
    prepare: (configured: Configured) => Promise<void>,
  ): Promise<Outcome> {
    await this.#loaded;
    let answer = await this.#ask({ type: 'boot', allowedHosts });
    if (answer?.type === 'configured') {
      await prepare(answer);
      answer = await this.#ask({ type: 'databasesOpen' });
    }
    if (answer?.type === 'listening') return { port: answer.port };
    return {
      failure:
        answer?.type === 'failed' ? answer.message : 'The application ended as it started. See the terminal.',
    };
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), KILL_AFTER_MS);
    await this.ended;
    clearTimeout(timer);
  }

  #ask(message: ToWorker): Promise<FromWorker | void> {
    // If it cannot be sent, the process has ended, which `#next` reports.
    this.#child.send(message, () => {});
    return this.#next();
  }

  #next(): Promise<FromWorker | void> {
    return Promise.race([
      new Promise<FromWorker>((resolve) => this.#child.once('message', resolve)),
      this.ended,
    ]);
  }
}
