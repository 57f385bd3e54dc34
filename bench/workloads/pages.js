import { contendersWith } from '../harness/contenders.js';
import { expectSame } from '../harness/errors.js';
import { inTurn, measure, startEach } from '../harness/rounds.js';
import { atMost, bestPeer, ratios } from '../harness/statistics.js';
import { Subject } from '../harness/subject.js';
import { Visitor } from '../harness/visitor.js';
import { putLoad } from '../harness/wrk.js';

const WAKE_SECONDS = 0.25;
// Code that runs once for each request is still being optimised until about then.
const WARM_AFTER_REQUESTS = 20_000;

/** Starts the servers and checks each one's answer. Unless the run only checks, it then measures them. */
export async function measureServers(contenders, check, run) {
  const servers = await startEach(contenders, async (contender) => {
    const server = await Subject.server(contender, run);
    server.request = await check(server, run.database);
    await server.drain();
    return server;
  });
  if (run.check) return servers;
  await measure(servers, run, {
    // A pool closes its connections while it waits for its turn.
    wake: (server) => putLoad(server, server.request, WAKE_SECONDS, run),
    isWarm: (warmUps) => warmUps.reduce((sum, { requests }) => sum + requests, 0) >= WARM_AFTER_REQUESTS,
    async sample(server, seconds) {
      const sample = await putLoad(server, server.request, seconds, run);
      if (sample.requests === 0) throw server.failure(`answered nothing in ${seconds} s`);
      return sample;
    },
  });
  return servers;
}

export function page(work, check, targets, afterwards) {
  async function run(run) {
    const servers = await measureServers(contendersWith('server', run), check, run);
    const [bare, railkeep] = ['bare', 'railkeep'].map((name) => servers.find((each) => each.name === name));
    const compare = (other, label, target) => {
      const [speed, byCpu] = ['ms', 'cpuMs'].map((figure) => ratios(other, railkeep, figure));
      run.report.target(work, `throughput ÷ ${label}`, speed, target, byCpu);
    };
    if (!run.check) {
      const peer = bestPeer(servers, 'ms');
      if (bare) compare(bare, 'bare', targets.bare);
      if (peer) compare(peer, `best peer (${peer.label})`, targets.peer);
      run.report.rates(work, servers);
    }
    await afterwards?.(work, servers, run);
  }
  return { run, peers: 'server', needsWrk: true };
}

/** Counting patches the driver, so it comes after the timing. */
export async function countListQueries(work, servers, { check, report }) {
  for (const server of servers) {
    const [few, many] = await inTurn(server, async () => {
      const visitor = await Visitor.loggedIn(server);
      const count = (limit) =>
        server.watch('startCountingQueries', async () => {
          const { page } = await visitor.get(`/links?limit=${limit}`);
          expectSame(`${server.label}: links listed`, page('li').length, limit);
        });
      return [await count(50), await count(500)];
    });
    if (few === 0) throw server.failure('made no query that could be counted');
    if (check) {
      expectSame(`${server.label}: queries for 500 links, as for 50`, many, few);
      continue;
    }
    report.figure(work, server.label, `${few} queries; ${many} for 500 links`);
    if (server.name === 'railkeep')
      report.target(work, 'more queries for 500 links', [many - few], atMost(0));
  }
}
