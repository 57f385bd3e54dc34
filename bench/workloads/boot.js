import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildRailkeepApp } from '../harness/build.js';
import { contendersWith, railkeepApp, ROOT } from '../harness/contenders.js';
import { withEmptyDatabase } from '../harness/database.js';
import { checkForm, checkFortunes, checkJson, checkList } from '../harness/equivalence.js';
import { printProfile } from '../harness/profile.js';
import { megabytes, number } from '../harness/report.js';
import { turns } from '../harness/rounds.js';
import { bestPeer, medianOf, ratios, under } from '../harness/statistics.js';
import { Subject } from '../harness/subject.js';
import { putLoad } from '../harness/wrk.js';

const DEMO_CODE = JSON.parse(readFileSync(join(ROOT, 'tsconfig.json'), 'utf8')).include;
const DEMO_FILES = ['tsconfig.json', ...DEMO_CODE, 'views', 'layouts', 'rescues', 'public'];
const LOAD_SECONDS = 1;
const PAGES = [checkJson, checkFortunes, checkList, checkForm];

function startServer(contender, run, env) {
  const { database = run.database, home: path = '/fortunes' } = contender;
  return Subject.server(contender, { ...run, database }, { path, env });
}

/** Gives the contenders, with `samples` of the time from starting the process to its first page. */
export async function measureBoots(contenders, run) {
  const booted = contenders.map((contender) => ({ ...contender, samples: [] }));
  for (const contender of turns(booted, run.rounds)) {
    const server = await startServer(contender, run);
    const cpuMs = await server.ask('cpuMs');
    contender.samples.push({ ms: server.bootMs, cpuMs, ...(await server.ask('memory')) });
    await server.stop();
  }
  for (const contender of run.profile ? contenders : []) {
    const server = await startServer(contender, run, { PROFILE_BOOT: 'yes' });
    printProfile(await server.ask('finish'), { label: `${server.label} booting` }, run);
    await server.stop();
  }
  return booted;
}

export function reportBoots(report, work, booted) {
  for (const each of booted) {
    const result = `boots in ${number(medianOf(each, 'ms'))} ms, heap ${megabytes(medianOf(each, 'heap'))}`;
    report.figure(work, each.label, result, `${number(medianOf(each, 'cpuMs'))} ms`);
  }
}

async function afterLoad(contender, run) {
  const server = await startServer(contender, run);
  const requests = contender.home ? PAGES.map(() => ({ path: contender.home })) : [];
  for (const check of contender.home ? [] : PAGES) requests.push(await check(server, run.database));
  for (const request of run.check ? [] : requests) await putLoad(server, request, LOAD_SECONDS, run);
  const memory = await server.ask('memory');
  await server.stop();
  return { ...contender, samples: [memory] };
}

async function compare(contenders, run) {
  // This comes first, so that no timed boot reads cold files or runs migrations.
  const loaded = [];
  for (const contender of contenders) loaded.push(await afterLoad(contender, run));
  if (run.check) return;
  const booted = await measureBoots(contenders, run);

  const { report } = run;
  const ours = (all) => all.filter(({ name }) => name === 'railkeep');
  const [quickest, smallest] = [bestPeer(booted, 'ms'), bestPeer(loaded, 'rss')];
  for (const app of quickest ? ours(booted) : []) {
    const [wall, cpu] = ['ms', 'cpuMs'].map((figure) => ratios(app, quickest, figure));
    report.target('boot', `time, ${app.label} ÷ best peer (${quickest.label})`, wall, under(1), cpu);
  }
  for (const app of smallest ? ours(loaded) : []) {
    const measure = `resident, ${app.label} ÷ best peer (${smallest.label})`;
    report.target('memory after load', measure, ratios(app, smallest, 'rss'), under(1));
  }
  reportBoots(report, 'boot', booted);
  for (const { label, samples } of loaded) {
    report.figure(
      'memory after load',
      label,
      `${megabytes(samples[0].rss)}, heap ${megabytes(samples[0].heap)}`,
    );
  }
}

export const boot = {
  peers: 'server',
  needsWrk: true,
  async run(run) {
    const contenders = contendersWith('server', run);
    await buildRailkeepApp(run.stage, 'demo', { sources: DEMO_FILES.map((name) => join(ROOT, name)) });
    const demo = { ...railkeepApp('demo'), name: 'railkeep', label: "Railkeep's demo", home: '/' };
    return withEmptyDatabase(run.database.url, (database) =>
      compare([...contenders, { ...demo, database }], run),
    );
  },
};
