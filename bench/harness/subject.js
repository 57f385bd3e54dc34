import { randomBytes } from 'node:crypto';
import { closeSync, openSync, readFileSync, truncateSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { freePort } from '../../scripts/postgres-server.js';
import { isBusy } from './database.js';
import { BenchmarkError } from './errors.js';
import { start, stop } from './processes.js';

const PROBE = new URL('probe.js', import.meta.url).href;
const RECORD_WORKER = fileURLToPath(new URL('record-worker.js', import.meta.url));
const APP_SECRET = randomBytes(32).toString('base64url');
const BOOT_LIMIT_MS = 120_000;
const ANSWER_LIMIT_MS = 300_000;
let logs = 0;

/** A contender's running process. It has the contender's properties too. */
export class Subject {
  #child;
  #database;
  #log;

  /** Starts a server, and waits until it has answered `path`. */
  static async server(contender, run, { path = '/json', env } = {}) {
    const port = await freePort();
    const started = performance.now();
    const subject = new Subject(contender, run, contender.server, { ...env, HOST: '127.0.0.1', PORT: port });
    subject.url = `http://127.0.0.1:${port}`;
    for (; ; await sleep(10)) {
      const signal = AbortSignal.timeout(BOOT_LIMIT_MS);
      const response = await fetch(subject.url + path, { signal, redirect: 'manual' }).catch(() => undefined);
      await response?.arrayBuffer();
      subject.bootMs = performance.now() - started;
      if (response?.status < 400) return subject;
      if (response) throw subject.failure(`answered ${path} with ${response.status}`);
      if (!subject.#child.connected || subject.bootMs > BOOT_LIMIT_MS) throw subject.failure('did not start');
    }
  }

  static async records(contender, run) {
    const subject = new Subject(contender, run, [RECORD_WORKER, contender.records]);
    await subject.#answerTo('boot');
    return subject;
  }

  constructor(contender, { node, stage, database, logLevel }, args, variables) {
    Object.assign(this, contender);
    this.#database = database;
    this.#log = join(stage, `${++logs}.log`);
    const output = openSync(this.#log, 'a');
    const settings = { NODE_ENV: 'production', LOG_LEVEL: logLevel, DATABASE_URL: database.url, APP_SECRET };
    this.#child = start(node.path, ['--expose-gc', '--import', PROBE, ...args], {
      cwd: resolve(stage, 'apps', contender.folder),
      env: { ...process.env, ...settings, ...variables },
      stdio: ['ignore', output, output, 'ipc'],
      serialization: 'json',
    });
    closeSync(output);
  }

  /** Runs one of the probe's or the record worker's commands. */
  ask(command, ...args) {
    // If the process has gone, the wait for the answer says so.
    this.#child.send({ command, args }, () => {});
    return this.#answerTo(command);
  }

  /** What the probe's `start…` command measured while `work` ran. */
  async watch(command, work) {
    await this.ask(command);
    await work();
    return this.ask('finish');
  }

  /** Waits for the requests that a load left behind. */
  async drain() {
    for (let attempt = 0; attempt < 200; attempt++) {
      const before = await this.ask('cpuMs');
      await sleep(25);
      if ((await this.ask('cpuMs')) - before < 5 && !(await isBusy(this.#database))) return;
    }
    throw this.failure('stayed busy with no load on it');
  }

  /** Suspends the process, so that not even its garbage collector runs during another's turn. */
  pause() {
    this.#child.kill('SIGSTOP');
    truncateSync(this.#log);
  }

  resume() {
    this.#child.kill('SIGCONT');
  }

  stop() {
    return stop(this.#child);
  }

  failure(problem) {
    const lines = readFileSync(this.#log, 'utf8').split('\n');
    const notable = lines.filter((line) => !line.startsWith('{"level":30')).slice(-30);
    return new BenchmarkError(`${this.label} ${problem}.\n${notable.join('\n')}`.trim());
  }

  #answerTo(command) {
    const child = this.#child;
    return new Promise((resolve, reject) => {
      const settle = (problem, value) => {
        clearTimeout(timer);
        child.off('message', onMessage).off('disconnect', onExit);
        if (problem === undefined) resolve(value);
        else reject(this.failure(problem));
      };
      const onMessage = (message) => {
        if (message.command === command) settle(message.error && `failed: ${message.error}`, message.value);
      };
      const onExit = () => settle('has stopped');
      const timer = setTimeout(settle, ANSWER_LIMIT_MS, `gave no answer to "${command}"`);
      child.on('message', onMessage).on('disconnect', onExit);
      if (!child.connected) onExit();
    });
  }
}
