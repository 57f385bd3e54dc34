import { buildRailkeepApp } from '../harness/build.js';
import { CONTENDERS, railkeepApp } from '../harness/contenders.js';
import { checkJson } from '../harness/equivalence.js';
import { expectSame } from '../harness/errors.js';
import { number } from '../harness/report.js';
import { atMost, ratios } from '../harness/statistics.js';
import { Visitor } from '../harness/visitor.js';
import { measureBoots, reportBoots } from './boot.js';
import { measureServers } from './pages.js';
import { LINEAR } from './tenfold.js';

const SIZES = [300, 3000];
// "No change", with room for noise.
const UNCHANGED = atMost(1.1);
const IMPORTS = "import { Controller, Get, PerRequest } from 'railkeep';";

const times = (count, line) => Array.from({ length: count }, (_, index) => line(index + 1)).join('\n');

/** Controllers of ten actions each. */
function routesSource(count) {
  const action = (at) => `@Get('/extra/${at}/:id') action${at}() { return this.json(${at}); }`;
  const actions = (group) => times(10, (index) => action((group - 1) * 10 + index));
  return times(
    count / 10,
    (group) => `export class Extra${group}Controller extends Controller {\n${actions(group)}\n}`,
  );
}

/** Per-request services, and an action that proves the last to be registered. */
function registrationsSource(count) {
  return `${times(count, (at) => `@PerRequest() export class Service${at} { readonly number = ${at}; }`)}
    @PerRequest() export class ExtraController extends Controller {
      constructor(private readonly last: Service${count}) { super(); }
      @Get('/extra/${count}/:id') show() { return this.json(this.last.number); }
    }`;
}

async function check(server) {
  const { body } = await new Visitor(server).get(`/extra/${server.count}/1`);
  expectSame(`Railkeep: the last of ${server.label}`, body, String(server.count));
  return checkJson(server);
}

function tenTimes(things, source) {
  async function run(run) {
    const apps = [];
    for (const count of SIZES) {
      const folder = `${things}-${count}`;
      await buildRailkeepApp(run.stage, folder, {
        generated: { 'src/extra.ts': `${IMPORTS}\n${source(count)}` },
      });
      apps.push({ ...railkeepApp(folder), count, label: `${number(count)} ${things}` });
    }
    const servers = await measureServers(apps, check, run);
    if (run.check) return;

    const work = `ten times the ${things}`;
    const sizes = `${number(SIZES[1])} ÷ ${number(SIZES[0])}`;
    const [wall, cpu] = ['ms', 'cpuMs'].map((figure) => ratios(servers[1], servers[0], figure));
    run.report.target(work, `time of a JSON request, ${sizes}`, wall, UNCHANGED, cpu);
    run.report.rates(work, servers);

    const fewRounds = { ...run, rounds: Math.min(run.rounds, 3) };
    const booted = await measureBoots(
      [{ ...CONTENDERS.railkeep, label: 'with none added' }, ...apps],
      fewRounds,
    );
    const [plain, small, large] = booted;
    const added = (app, round) => app.samples[round].heap - plain.samples[round].heap;
    const heap = plain.samples.map((_, round) => added(large, round) / added(small, round));
    run.report.target(
      work,
      `boot time, ${sizes}`,
      ratios(large, small, 'ms'),
      LINEAR,
      ratios(large, small, 'cpuMs'),
    );
    run.report.target(work, `heap that they add, ${sizes}`, heap, LINEAR);
    reportBoots(run.report, work, booted);
  }
  return { run, needsWrk: true };
}

export const routes = tenTimes('routes', routesSource);
export const registrations = tenTimes('registrations', registrationsSource);
