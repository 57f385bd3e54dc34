// Runs one contender's record layer, whose module is the argument, at the harness's command.
import { pathToFileURL } from 'node:url';
import { commands, liveHeap } from './probe.js';
import { newItems, plainItem } from './sample-items.js';

const STREAM_CHECKS = 20;
const layer = await import(pathToFileURL(process.argv[2]).href);

commands.rows = async (method, count) => (await layer[method](count)).map(plainItem);

commands.savedIds = async (count, last) => {
  const items = newItems(count);
  Object.assign(items.at(-1), last);
  return (await layer.save(items)).map(({ id }) => id);
};

commands.time = async (method, count) => {
  const argument = method === 'save' ? newItems(count) : count;
  const [started, cpuBefore] = [performance.now(), commands.cpuMs()];
  const { length } = await layer[method](argument);
  return { length, ms: performance.now() - started, cpuMs: commands.cpuMs() - cpuBefore };
};

commands.stream = async (count) => {
  const before = liveHeap();
  const result = { rows: 0, sumOfIds: 0, live: 0, uncollected: 0 };
  await layer.stream(count, ({ id }) => {
    result.sumOfIds += id;
    if (++result.rows % (count / STREAM_CHECKS) !== 0) return;
    result.uncollected = Math.max(result.uncollected, process.memoryUsage().heapUsed - before);
    result.live = Math.max(result.live, liveHeap() - before);
  });
  return result;
};

process.send({ command: 'boot' });
