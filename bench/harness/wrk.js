import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { OWN_LINKS } from './database.js';
import { BenchmarkError } from './errors.js';
import { start } from './processes.js';

const SCRIPT = fileURLToPath(new URL('load.lua', import.meta.url));

export function requireWrk() {
  if (spawnSync('wrk', ['--version']).error === undefined) return;
  throw new BenchmarkError(
    'The load generator is missing. Install it: "apt-get install wrk" or "brew install wrk".',
  );
}

/** Loads a server with a request that has been checked. Gives the time, and its CPU time, for each request. */
export async function putLoad(server, request, seconds, { connections, database }) {
  const title = `Edit ${randomUUID()} `;
  const args = ['-t1', `-c${connections}`, `-d${Math.ceil(seconds)}s`, '--timeout', '30s', '-s', SCRIPT];
  args.push('-H', 'Accept: text/html', server.url + request.path);
  if (request.cookie) args.unshift('-H', `Cookie: ${request.cookie}`);
  if (request.form) args.push('-H', `Origin: ${server.url}`, '--', ...formArguments(request.form, title));

  const cpuBefore = await server.ask('cpuMs');
  const { requests, microseconds, bytes, failed, p99 } = await runWrk(args, seconds);
  await server.drain();
  const cpuMs = (await server.ask('cpuMs')) - cpuBefore;

  if (failed > 0) throw server.failure(`failed ${failed} of ${requests} requests for ${request.path}`);
  // wrk takes a redirect to the login page for a success.
  if (bytes < requests * (request.bodyBytes ?? 0))
    throw server.failure(`sent short pages for ${request.path}`);
  if (request.form) {
    const written = await database.query('select from links where starts_with(title, $1)', [title]);
    if (written.length < Math.min(requests, OWN_LINKS.count)) throw server.failure('did not save every post');
  }
  // When wrk stops, each connection has a request under way that the server still works on.
  return {
    requests,
    ms: microseconds / 1000 / requests,
    cpuMs: cpuMs / (requests + connections),
    p99Ms: p99 / 1000,
  };
}

function formArguments({ token, fieldPrefix }, title) {
  const body = new URLSearchParams({
    _csrf: token,
    [`${fieldPrefix}url`]: 'https://example.com/edited',
    [`${fieldPrefix}notes`]: 'Some notes, as long as a person would type.',
    // Last, because the script adds a number to it.
    [`${fieldPrefix}title`]: title,
  });
  return [OWN_LINKS.first, OWN_LINKS.count, body].map(String);
}

async function runWrk(args, seconds) {
  const wrk = start('wrk', args, { stdio: ['ignore', 'pipe', 'inherit'] });
  // wrk counts in whole seconds, but also reports when interrupted.
  const timer = Number.isInteger(seconds) ? undefined : setTimeout(() => wrk.kill('SIGINT'), seconds * 1000);
  const [output] = await Promise.all([text(wrk.stdout), once(wrk, 'close')]);
  clearTimeout(timer);
  const summary = /^\{.*\}$/m.exec(output);
  if (summary === null) throw new BenchmarkError(`wrk gave no result:\n${output}`);
  return JSON.parse(summary[0]);
}
