import { mkdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { BENCH, ROOT } from './contenders.js';
import { table } from './report.js';

const FOLDER = join(BENCH, 'build/profiles');

/** Saves a CPU profile, and prints where the time that was not idle went. */
export function printProfile(profile, subject, { workload }) {
  mkdirSync(FOLDER, { recursive: true });
  const name = `${workload} ${subject.label}`.toLowerCase().replace(/\W+/g, '-');
  const file = join(FOLDER, `${name}.cpuprofile`);
  writeFileSync(file, JSON.stringify(profile));

  const frames = new Map(profile.nodes.map(({ id, callFrame }) => [id, callFrame]));
  const busy = profile.samples.map((id) => frames.get(id)).filter((frame) => frame.functionName !== '(idle)');
  const idle = 1 - busy.length / profile.samples.length;
  console.log(
    `${subject.label}, ${workload}: ${relative(ROOT, file)} (idle ${percent(idle)}, left out below)\n`,
  );
  console.log(table(['Self time', 'Function'], largest(busy.map(functionOf), 30)));
  console.log(table(['Self time', 'Package'], largest(busy.map(packageOf), 20)));
}

const percent = (share) => `${(share * 100).toFixed(1)}%`;

function largest(names, most) {
  const counts = new Map();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const sorted = [...counts].sort((a, b) => b[1] - a[1]);
  return sorted.slice(0, most).map(([name, count]) => [percent(count / names.length), name]);
}

const shortPath = (url) => url.replace(/^.*\/node_modules\/|^.*\/apps\/|^.*\/bench\//, '');

function functionOf({ functionName, url, lineNumber }) {
  const place = lineNumber < 0 ? '' : ` ${shortPath(url) || 'generated'}:${lineNumber + 1}`;
  return `${(functionName || '(anonymous)').replaceAll('|', '\\|')}${place}`;
}

function packageOf({ functionName, url, lineNumber }) {
  if (functionName.startsWith('(')) return functionName;
  if (url === '') return lineNumber < 0 ? 'native calls, such as socket writes' : 'generated code';
  if (url.startsWith('node:')) return 'node';
  if (!url.includes('/node_modules/')) return url.includes('/harness/') ? 'harness' : 'application';
  const [first, second, third] = shortPath(url).split('/');
  if (first === 'railkeep') return `railkeep/${third}`;
  return first.startsWith('@') ? `${first}/${second}` : first;
}
