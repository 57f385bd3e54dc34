import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withPostgres } from '../scripts/postgres-server.js';
import { build } from './harness/build.js';
import { withDatabase } from './harness/database.js';
import { BenchmarkError } from './harness/errors.js';
import { readOptions } from './harness/options.js';
import { interrupt, stopAll, wasInterrupted } from './harness/processes.js';
import { Report } from './harness/report.js';
import { requireWrk } from './harness/wrk.js';
import { WORKLOADS } from './workloads/index.js';

// The work in hand then fails, and each step clears up after itself on the way out.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, interrupt);
for (const output of [process.stdout, process.stderr]) output.on('error', interrupt);
process.on('exit', () => void stopAll());

async function runWorkloads(options, database) {
  const report = await Report.begin(options, database);
  try {
    for (const name of options.workloads) {
      console.error(`${name}...`);
      await WORKLOADS[name].run({ ...options, workload: name, database, report });
      await stopAll();
    }
  } finally {
    await stopAll();
    report.print();
  }
  if (options.check) console.log(`${options.workloads.length} passed, 0 failed`);
  return 0;
}

const stage = mkdtempSync(join(tmpdir(), 'railkeep-bench-'));
try {
  const options = { ...readOptions(WORKLOADS), stage };
  if (options.help) {
    console.log(options.help);
  } else {
    if (!options.check && options.workloads.some((name) => WORKLOADS[name].needsWrk)) requireWrk();
    options.node = await build(options);
    process.exitCode = await withPostgres((url) =>
      withDatabase(url, (database) => runWorkloads(options, database)),
    );
  }
} catch (error) {
  if (wasInterrupted()) console.error('Interrupted.');
  else console.error(error instanceof BenchmarkError ? error.message : error);
  process.exitCode = 1;
} finally {
  await stopAll();
  rmSync(stage, { recursive: true, force: true });
}
