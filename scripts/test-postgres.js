// Runs the test suite on a PostgreSQL server: the one at DATABASE_URL, else a throw-away cluster.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { withPostgres } from './postgres-server.js';

const VITEST = fileURLToPath(new URL('../node_modules/vitest/vitest.mjs', import.meta.url));

let tests;
let interrupted = false;
// With these handled, the cluster is removed however the run ends.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => {
    interrupted = true;
    tests?.kill(signal);
  });
}

async function runTests(url) {
  if (interrupted) return 1;
  const env = { ...process.env, DATABASE_URL: url };
  tests = spawn(process.execPath, [VITEST, 'run', ...process.argv.slice(2)], { stdio: 'inherit', env });
  const [status] = await once(tests, 'exit');
  return status ?? 1;
}

process.exitCode = await withPostgres(runTests);
