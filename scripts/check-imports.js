// Checks that imports go one way between the folders of src/, that no files import each other at run time,
// and that the demo uses only the public API. Takes the tree to check; default: the working folder.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { parseSync } from 'oxc-parser';

const VALUES = ['support', 'i18n', 'values'];
const RECORD = [...VALUES, 'validation', 'database', 'record'];
const WEB = [...VALUES, 'container', 'views', 'http'];
const FEATURES = [...RECORD, ...WEB, 'forms', 'scaffold', 'mail', 'auth', 'rate-limits', 'events'];

/** What each folder of src/ may import, besides itself. A new folder needs a row. */
const MAY_IMPORT = {
  support: [],
  i18n: ['support'],
  values: ['support', 'i18n'],
  validation: VALUES,
  database: ['support', 'values'],
  record: ['support', 'values', 'validation', 'database'],
  container: ['support'],
  views: [...VALUES, 'validation', 'container'],
  http: WEB,
  forms: [...RECORD, ...WEB],
  scaffold: [...RECORD, ...WEB, 'forms'],
  mail: [...RECORD, ...WEB],
  auth: [...RECORD, ...WEB],
  'rate-limits': [...RECORD, ...WEB, 'forms'],
  events: [...RECORD, 'container'],
  application: FEATURES,
  check: [...FEATURES, 'application'],
  inspector: [...RECORD, ...WEB],
  cli: [...FEATURES, 'check', 'inspector', 'application', 'index.ts'],
  testing: [...FEATURES, 'application'],
  'index.ts': [...FEATURES, 'application'],
};

const DEMO = ['demo', 'components', 'app.config.ts'];

const root = process.argv[2] ?? '.';
const problems = [];

function filesAt(place) {
  if (!existsSync(join(root, place))) return [];
  if (place.endsWith('.ts')) return [place];
  const names = readdirSync(join(root, place), { recursive: true }).filter((name) => name.endsWith('.ts'));
  return names
    .sort((a, b) => String(a).localeCompare(String(b)))
    .map((name) => `${place}/${name.replaceAll(sep, '/')}`);
}

/** `target` is set for a relative import. Only an `eager` one is loaded along with the file. */
function importsOf(file) {
  const { program, errors } = parseSync(file, readFileSync(join(root, file), 'utf8'));
  if (errors.length > 0) problems.push(`${file} cannot be parsed: ${errors[0].message}`);
  const found = [];
  const visit = (node) => {
    if (typeof node !== 'object' || node === null) return;
    const specifier = /^(TS)?(Import|Export)/.test(node.type) ? node.source?.value : undefined;
    if (typeof specifier === 'string') {
      const eager = node.type.endsWith('Declaration') && (node.importKind ?? node.exportKind) !== 'type';
      const target = specifier.startsWith('.') ? posix.join(file, '..', specifier) : undefined;
      found.push({ specifier, eager, target: target?.replace(/\.js$/, '.ts') });
    }
    Object.values(node).forEach(visit);
  };
  visit(program);
  return found;
}

function checkDirection(file, imports) {
  const folder = file.split('/')[1];
  if (!Object.hasOwn(MAY_IMPORT, folder)) {
    problems.push(`${file}: src/${folder} has no row in scripts/check-imports.js.`);
    return;
  }
  for (const { specifier, target } of imports) {
    if (/^railkeep(\/|$)/.test(specifier))
      problems.push(`${file} imports '${specifier}'. Import the file itself.`);
    if (target === undefined) continue;
    const [top, other] = target.split('/');
    if (top === 'src' && (other === folder || MAY_IMPORT[folder].includes(other))) continue;
    problems.push(`${file} imports ${target}, which src/${folder} may not.`);
  }
}

function checkCycles(graph) {
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) {
      problems.push(`Import cycle: ${[...path.slice(path.indexOf(file)), file].join(' -> ')}`);
      return;
    }
    if (done.has(file)) return;
    for (const { eager, target } of graph.get(file) ?? [])
      if (eager && target) visit(target, [...path, file]);
    done.add(file);
  };
  for (const file of graph.keys()) visit(file, []);
}

function checkDemo(file) {
  for (const { specifier, target } of importsOf(file)) {
    const isOwn = target !== undefined && DEMO.includes(target.split('/')[0]);
    if (isOwn || specifier === 'railkeep' || specifier.startsWith('node:')) continue;
    problems.push(`${file} imports '${specifier}'. The demo may import only 'railkeep', node: and itself.`);
  }
}

const graph = new Map(filesAt('src').map((file) => [file, importsOf(file)]));
if (graph.size === 0) problems.push(`There is no TypeScript in ${join(root, 'src')}.`);
for (const [file, imports] of graph) checkDirection(file, imports);
checkCycles(graph);
DEMO.flatMap(filesAt).forEach(checkDemo);

if (problems.length === 0) console.log(`The imports of ${graph.size} files go one way.`);
else console.error(problems.join('\n'));
process.exitCode = problems.length === 0 ? 0 : 1;
