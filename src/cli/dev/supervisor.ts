import { setTimeout as sleep } from 'node:timers/promises';
import { type SharedDatabase, shareDatabase } from '../../application/shared-database/share-database.js';
import { getOrCreate } from '../../support/objects.js';
import { describeError, progress, say, warn } from '../output.js';
import type { Outcome } from './messages.js';
import { type Configured, Worker } from './worker.js';

// Editors save in several steps, and the watcher drops a change that follows another within 50 ms.
const SETTLE_MS = 60;
const RETRY_AFTER_MS = 2000;

export interface SupervisorOptions {
  readonly root: string;
  /** The environment without .env, which each worker reads afresh. */
  readonly env: NodeJS.ProcessEnv;
  readonly allowedHosts: readonly string[];
}

/** Keeps one worker running the latest code, and keeps the embedded databases open across workers. */
export class Supervisor {
  /** The source folder, once the config has named it. */
  source = 'src';
  readonly #options: SupervisorOptions;
  readonly #databases = new Map<string, Promise<SharedDatabase>>();
  #worker: Worker | undefined;
  #spare: Worker | undefined;
  #outcome: Promise<Outcome> = Promise.resolve({ failure: 'The application has not been started.' });
  #generation = 0;
  #failedAt: number | undefined;

  constructor(options: SupervisorOptions) {
    this.#options = options;
  }

  get hasFailed(): boolean {
    return this.#failedAt !== undefined;
  }

  /** Waits for the latest code to be running. A failure is tried again: its cause may not be in a file. */
  async current(): Promise<Outcome> {
    if (performance.now() - (this.#failedAt ?? Infinity) > RETRY_AFTER_MS) this.restart();
    for (;;) {
      const awaited = this.#outcome;
      const outcome = await awaited;
      if (awaited === this.#outcome) return outcome;
    }
  }

  restart(changedFile?: string): void {
    this.#failedAt = undefined;
    this.#outcome = this.#replaceWorker(++this.#generation, changedFile);
  }

  async close(): Promise<void> {
    this.#generation++;
    await Promise.all([this.#worker?.stop(), this.#spare?.stop()]);
    await Promise.allSettled([...this.#databases.values()].map(async (opening) => (await opening).close()));
  }

  async #replaceWorker(generation: number, changedFile: string | undefined): Promise<Outcome> {
    const superseded = { failure: 'The development server is stopping.' };
    const startedAt = performance.now();
    await Promise.all([this.#worker?.stop(), sleep(SETTLE_MS)]);
    if (generation !== this.#generation) return superseded;

    const { root, env, allowedHosts } = this.#options;
    const worker = (this.#worker = this.#spare ?? new Worker(root, env));
    this.#spare = undefined;
    const outcome = await worker
      .boot(allowedHosts, (configured) => this.#prepare(configured))
      .catch((error: unknown): Outcome => ({ failure: describeError(error, undefined) }));
    if (generation !== this.#generation) return superseded;

    this.#spare = new Worker(root, env);
    if ('failure' in outcome) {
      void worker.stop();
      return this.#fail(outcome.failure);
    }
    if (changedFile) say(`Restarted for ${changedFile} in ${Math.round(performance.now() - startedAt)} ms`);
    void worker.ended.then(() => {
      if (!worker.stopped)
        this.#outcome = Promise.resolve(this.#fail('The application crashed. See the terminal.'));
    });
    return outcome;
  }

  #fail(failure: string): Outcome {
    this.#failedAt = performance.now();
    warn(`\n${failure}\n\nWaiting for a change.`);
    return { failure };
  }

  async #prepare({ source, databases }: Configured): Promise<void> {
    this.source = source;
    for (const settings of databases) {
      const opening = getOrCreate(this.#databases, settings.directory, () =>
        shareDatabase(settings, progress),
      );
      await opening.catch((error: unknown) => {
        this.#databases.delete(settings.directory);
        throw error;
      });
    }
  }
}
