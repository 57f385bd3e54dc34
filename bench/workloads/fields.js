import { CONTENDERS } from '../harness/contenders.js';
import { expectSame } from '../harness/errors.js';
import { number } from '../harness/report.js';
import { measure, repeat, startEach } from '../harness/rounds.js';
import { Subject } from '../harness/subject.js';
import { Visitor } from '../harness/visitor.js';
import { reportTenfold, withAllocation } from './tenfold.js';

/** Gives a function that posts an order, of three fields to a line, and times the answer. */
async function orderPoster(server) {
  const { cookie, token } = await Visitor.loggedIn(server);
  const form = new URLSearchParams({ _csrf: token });
  for (let line = 0; line < server.lines; line++) {
    form.append(`order.lines[${line}].product`, `Product ${line}`);
    form.append(`order.lines[${line}].quantity`, String(line + 1));
    form.append(`order.lines[${line}].dueOn`, '2030-01-01');
  }
  const headers = { cookie, 'content-type': 'application/x-www-form-urlencoded' };
  const request = { method: 'POST', headers, body: Buffer.from(form.toString()) };

  return async () => {
    const cpuBefore = await server.ask('cpuMs');
    const started = performance.now();
    const response = await fetch(`${server.url}/orders`, { ...request, signal: AbortSignal.timeout(60_000) });
    const answer = await response.text();
    const ms = performance.now() - started;
    expectSame(`Railkeep: ${server.label}`, answer, JSON.stringify({ isValid: true, lines: server.lines }));
    return { ms, cpuMs: (await server.ask('cpuMs')) - cpuBefore };
  };
}

export const fields = {
  async run(run) {
    const sizes = [300, 3000].map((lines) => ({
      ...CONTENDERS.railkeep,
      lines,
      label: `${number(lines * 3)} fields`,
    }));
    const servers = await startEach(sizes, async (contender) => {
      const server = await Subject.server(contender, run);
      server.post = await orderPoster(server);
      await server.post();
      return server;
    });
    if (run.check) return;
    const sample = (server, seconds) => repeat(seconds / 4, () => withAllocation(server, server.post));
    await measure(servers, run, { sample });
    reportTenfold(run.report, 'ten times the form fields', servers);
  },
};
