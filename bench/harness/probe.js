// Loaded into every contender's process. It does nothing until the harness asks.
import { createRequire } from 'node:module';
import { join } from 'node:path';

const require = createRequire(join(process.cwd(), 'probe.js'));
let finish;

/** Each `start…` command begins a measurement that `finish` ends and gives. */
export const commands = {
  cpuMs() {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000;
  },

  memory() {
    const rss = process.memoryUsage.rss();
    return { rss, heap: liveHeap() };
  },

  startProfile() {
    const session = new (require('node:inspector').Session)();
    session.connect();
    session.post('Profiler.enable');
    session.post('Profiler.setSamplingInterval', { interval: 250 });
    session.post('Profiler.start');
    finish = () =>
      new Promise((resolve) => session.post('Profiler.stop', (_, result) => resolve(result.profile)));
  },

  startCountingBytes() {
    const profiler = new (require('node:v8').GCProfiler)();
    profiler.start();
    const before = process.memoryUsage().heapUsed;
    finish = () => {
      let allocated = process.memoryUsage().heapUsed - before;
      for (const { beforeGC, afterGC } of profiler.stop().statistics) {
        allocated += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
      }
      return allocated;
    };
  },

  startCountingQueries() {
    const { prototype } = require('pg').Client;
    const { query } = prototype;
    let count = 0;
    prototype.query = function (...args) {
      count++;
      return query.apply(this, args);
    };
    finish = () => {
      prototype.query = query;
      return count;
    };
  },

  finish: () => finish(),
};

export function liveHeap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

async function answer({ command, args }) {
  try {
    process.send({ command, value: await commands[command](...args) });
  } catch (error) {
    process.send({ command, error: error.stack });
  }
}

process.on('message', (message) => void answer(message));
process.on('disconnect', () => process.exit(1));
if (process.env.PROFILE_BOOT) commands.startProfile();
