import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, totalmem } from 'node:os';
import { join } from 'node:path';
import { BENCH, ROOT } from './contenders.js';
import { median, medianOf } from './statistics.js';

const versionIn = (...path) => JSON.parse(readFileSync(join(...path, 'package.json'), 'utf8')).version;

export const number = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });
export const megabytes = (bytes) => `${number(bytes / 1e6)} MB`;

export function table(heading, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  return [line(heading), `|${'---|'.repeat(heading.length)}`, ...rows.map(line), ''].join('\n');
}

function spread(values) {
  const text = (value) => (Number.isInteger(value) ? String(value) : value.toFixed(2));
  if (values.length === 1) return text(values[0]);
  return `${text(median(values))} (${text(Math.min(...values))}–${text(Math.max(...values))})`;
}

/** Collects results, and prints them as Markdown. */
export class Report {
  #targets = [];
  #figures = [];
  #setting;

  static async begin(options, database) {
    const report = new Report();
    const [postgres] = await database.query(
      "select split_part(current_setting('server_version'), ' ', 1) as version, current_setting('fsync') as fsync",
    );
    report.#setting = describeSetting(options, postgres);
    return report;
  }

  /** A target's row. `values` has one for each round, and their median decides. */
  target(work, measure, values, target, cpuValues) {
    const isMet = target.isMet?.(median(values));
    const verdict = isMet ? 'met' : '**missed**';
    this.#targets.push([
      work,
      measure,
      spread(values),
      cpuValues ? spread(cpuValues) : '',
      target.text,
      isMet === undefined ? '' : verdict,
    ]);
  }

  figure(work, label, result, cpu = '') {
    this.#figures.push([work, label, result, cpu]);
  }

  rates(work, subjects) {
    for (const subject of subjects) {
      const [warm, cold] = [medianOf(subject, 'ms'), subject.warmUps[0].ms].map((ms) => number(1000 / ms));
      const rate = `${warm} requests/s (${cold} while cold), 99% within ${number(medianOf(subject, 'p99Ms'))} ms`;
      this.figure(work, subject.label, rate, `${number(medianOf(subject, 'cpuMs') * 1000)} µs`);
    }
  }

  times(work, subjects) {
    for (const subject of subjects) {
      const [time, cpu] = ['ms', 'cpuMs'].map((figure) => `${number(medianOf(subject, figure))} ms`);
      this.figure(work, subject.label, time, cpu);
    }
  }

  print() {
    if (this.#figures.length === 0) return;
    const heading = ['Work', 'Measure', 'Median (range)', 'By CPU time', 'Target', 'Result'];
    if (this.#targets.length > 0) console.log(table(heading, this.#targets));
    console.log(table(['Work', 'Contender', 'Median', "Its process's CPU time for each"], this.#figures));
    console.log(this.#setting);
  }
}

function describeSetting({ node, peers, rounds, seconds, connections, logLevel }, postgres) {
  const versions = [
    `Node ${node.version}`,
    `PostgreSQL ${postgres.version} (fsync ${postgres.fsync})`,
    `Railkeep ${versionIn(ROOT)}`,
    ...['fastify', 'pg', 'eta'].map((name) => `${name} ${versionIn(ROOT, 'node_modules', name)}`),
    ...peers.map(({ label, package: name, leastNode = 0 }) => {
      if (node.major < leastNode) return `${label} left out (it needs Node ${leastNode})`;
      return `${label} ${versionIn(BENCH, 'node_modules', name)}`;
    }),
  ];
  const flags = process.argv.slice(2);
  return [
    `- Command: \`${['npm run bench', ...(flags.length > 0 ? ['--', ...flags] : [])].join(' ')}\``,
    `- Rounds: ${rounds} of ${seconds} s, with ${connections} connections, at log level ${logLevel}`,
    `- Versions: ${versions.join(', ')}`,
    `- Hardware: ${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, ` +
      `${process.platform} ${process.arch}; load average ${loadavg()[0].toFixed(1)} at the start`,
  ].join('\n');
}
