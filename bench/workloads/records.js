import { contendersWith } from '../harness/contenders.js';
import { fillItems } from '../harness/database.js';
import { expectSame } from '../harness/errors.js';
import { printProfile } from '../harness/profile.js';
import { megabytes, number } from '../harness/report.js';
import { measure, repeat, startEach } from '../harness/rounds.js';
import { newItems } from '../harness/sample-items.js';
import { atMost, NO_TARGET, ratios, under } from '../harness/statistics.js';
import { Subject } from '../harness/subject.js';
import { LINEAR, reportTenfold, withAllocation } from './tenfold.js';

const COUNT = 10_000;
const CHECKED_COUNT = 1500;
const asSent = (value) => JSON.parse(JSON.stringify(value));

async function storedItems({ query }, count) {
  const columns = 'id, name, description, category, quantity, weight, active, added_at as "addedAt"';
  return asSent(await query(`select ${columns} from items order by id limit $1`, [count]));
}

async function checkLoad(worker, database) {
  const loaded = await worker.ask('rows', worker.method, CHECKED_COUNT);
  expectSame(`${worker.label}: loaded rows`, loaded, await storedItems(database, CHECKED_COUNT));
}

async function checkSave(worker, database) {
  await fillItems(database, 0);
  // The table would take this quantity, so only validation can refuse it.
  await worker.ask('savedIds', CHECKED_COUNT, { quantity: -1 }).catch(() => {});
  expectSame(`${worker.label}: rows saved beside an invalid one`, await storedItems(database, 1), []);
  const ids = await worker.ask('savedIds', CHECKED_COUNT);
  const expected = asSent(newItems(CHECKED_COUNT).map((item, index) => ({ id: ids[index], ...item })));
  expectSame(`${worker.label}: saved rows`, await storedItems(database, CHECKED_COUNT + 1), expected);
}

async function time(worker, database, count = worker.count) {
  if (worker.method === 'save') await fillItems(database, 0);
  const { length, ...times } = await worker.ask('time', worker.method, count);
  expectSame(`${worker.label}: records`, length, count);
  return times;
}

/** Each of `contenders` says which `method` it runs, on what `count` of rows. */
async function measureWorkers(contenders, run, operation = time) {
  const workers = await startEach(contenders, async (contender) => {
    const worker = await Subject.records(contender, run);
    await (worker.method === 'save' ? checkSave : checkLoad)(worker, run.database);
    return worker;
  });
  if (run.check) return workers;
  await measure(workers, run, {
    // Opens the connection again, which a pool closes while it waits for its turn.
    wake: (worker) => time(worker, run.database, 1),
    sample: (worker, seconds) =>
      repeat(seconds / (run.profile ? 1 : 2), () => operation(worker, run.database)),
  });
  return workers;
}

function layers(run, method) {
  const labelled = (each) => (each.name === 'bare' ? { ...each, label: 'raw pg' } : each);
  return contendersWith('records', run).map((each) => ({ ...labelled(each), method, count: COUNT }));
}

const railkeepIn = (contenders) => contenders.find(({ name }) => name === 'railkeep');

function reportLayers({ report }, work, workers, targets) {
  report.times(work, workers);
  const raw = workers.find(({ name }) => name === 'bare');
  for (const worker of raw ? workers.filter(({ name }) => name === 'railkeep') : []) {
    const [wall, cpu] = ['ms', 'cpuMs'].map((figure) => ratios(worker, raw, figure));
    const { measure: name, target } = targets[worker.method];
    report.target(work, name, wall, target, cpu);
  }
}

export const load = {
  peers: 'records',
  async run(run) {
    await fillItems(run.database, COUNT);
    const contenders = layers(run, 'load');
    contenders.push({ ...railkeepIn(contenders), label: 'Railkeep, read-only', method: 'loadReadOnly' });
    const workers = await measureWorkers(contenders, run);
    if (run.check) return;
    reportLayers(run, 'loading 10,000 records', workers, {
      load: { measure: 'time, tracked ÷ raw pg', target: atMost(1.2) },
      loadReadOnly: { measure: 'time, read-only ÷ raw pg', target: atMost(1) },
    });
  },
};

export const save = {
  peers: 'records',
  async run(run) {
    const workers = await measureWorkers(layers(run, 'save'), run);
    if (run.check) return;
    reportLayers(run, 'saving 10,000 records', workers, {
      save: { measure: 'time ÷ hand-batched inserts', target: atMost(1.5) },
    });
  },
};

export const rows = {
  async run(run) {
    await fillItems(run.database, COUNT * 10);
    const operation = (worker, database) => withAllocation(worker, () => time(worker, database));
    for (const [method, least, verb] of [
      ['load', COUNT, 'loaded'],
      ['save', COUNT / 4, 'saved'],
    ]) {
      // Raw pg shows how much of the growth is the engine's.
      for (const layer of layers(run, method).filter(({ isPeer }) => !isPeer)) {
        const sizes = [least, least * 10].map((count) => ({
          ...layer,
          count,
          label: `${number(count)} ${verb}`,
        }));
        const workers = await measureWorkers(sizes, run, operation);
        const work = `ten times the rows ${verb}, ${layer.label}`;
        if (!run.check)
          reportTenfold(run.report, work, workers, layer.name === 'railkeep' ? LINEAR : NO_TARGET);
      }
    }
  },
};

export const stream = {
  async run(run) {
    const count = run.check ? COUNT : 1_000_000;
    await fillItems(run.database, count);
    const worker = await Subject.records(railkeepIn(layers(run)), run);
    if (run.profile) await worker.ask('startProfile');
    const { live, uncollected, ...seen } = await worker.ask('stream', count);
    if (run.profile) printProfile(await worker.ask('finish'), worker, run);
    expectSame('Railkeep: streamed rows', seen, { rows: count, sumOfIds: (count * (count + 1)) / 2 });
    if (run.check) return;
    const work = 'streaming 1,000,000 rows';
    run.report.target(work, 'growth of the live heap, MB', [live / 1e6], under(50));
    run.report.figure(work, worker.label, `${megabytes(live)}; ${megabytes(uncollected)} with garbage`);
  },
};
