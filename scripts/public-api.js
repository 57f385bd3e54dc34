// Compares the public API in dist/ with its snapshot, or with --update rewrites the snapshot. The API is every
// exported declaration, and every other one that those mention.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseSync } from 'oxc-parser';

const SNAPSHOT = 'test/fixtures/public-api.txt';

const modules = new Map();
const isOwn = (source) => source.value.startsWith('.');
const fileAt = (file, source) => join(dirname(file), source.value.replace(/\.js$/, '.d.ts'));

/** A file's declarations, and the names that it takes from other files, each with the file and its name there. */
function moduleOf(file) {
  if (modules.has(file)) return modules.get(file);
  const text = readFileSync(file, 'utf8');
  const { program, comments } = parseSync(file, text);
  const found = { text, comments, declared: new Map(), borrowed: new Map(), exported: [] };
  modules.set(file, found);
  for (const node of program.body) {
    if (node.type === 'ExportAllDeclaration') {
      const other = fileAt(file, node.source);
      for (const name of moduleOf(other).exported) found.borrowed.set(name, [other, name]);
      found.exported.push(...moduleOf(other).exported);
    }
    for (const { exported, imported, local } of node.specifiers ?? []) {
      if (exported) found.exported.push(exported.name);
      if (!node.source || !isOwn(node.source)) continue;
      found.borrowed.set((exported ?? local).name, [fileAt(file, node.source), (imported ?? local).name]);
    }
    const declaration = node.declaration ?? node;
    for (const { id } of declaration.declarations ?? [declaration]) {
      if (!id?.name) continue;
      found.declared.set(id.name, [...(found.declared.get(id.name) ?? []), declaration]);
      if (node.declaration) found.exported.push(id.name);
    }
  }
  return found;
}

const signatures = new Map();

function collect(file, name) {
  const module = moduleOf(file);
  if (module.borrowed.has(name)) return collect(...module.borrowed.get(name));
  const nodes = module.declared.get(name);
  const key = `${name} ${file}`;
  if (nodes === undefined || signatures.has(key)) return;
  signatures.set(key, nodes.map((node) => withoutComments(module, node)).join('\n'));
  followMentions(file, nodes);
}

function followMentions(file, node) {
  if (typeof node !== 'object' || node === null) return;
  if (node.type === 'TSImportType' && isOwn(node.source))
    collect(fileAt(file, node.source), node.qualifier?.name);
  const mention = node.typeName ?? node.exprName ?? node.superClass ?? node.expression;
  if (mention?.name) collect(file, mention.name);
  for (const child of Object.values(node)) followMentions(file, child);
}

function withoutComments({ text, comments }, { start, end }) {
  let kept = text.slice(start, end);
  for (const comment of comments.filter((each) => each.start >= start && each.end <= end).reverse())
    kept = kept.slice(0, comment.start - start) + kept.slice(comment.end - start);
  // Moving a file changes nothing for users.
  const lines = kept.replace(/import\(["']\.[^)]*\)\./g, '').split(/\r?\n/);
  return lines.filter((line) => !/^\s*(#private;)?$/.test(line)).join('\n');
}

const sections = [];
for (const [path, { types }] of Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).exports)) {
  if (types === undefined) continue;
  const names = [...new Set(moduleOf(join(types)).exported)].map(String).sort();
  for (const name of names) collect(join(types), name);
  sections.push(`// Exports of railkeep${path.slice(1)}\n${names.join('\n')}`);
}
const sorted = [...signatures].map(([key, text]) => `// ${key.split(' ')[0]}\n${text}`).sort();
const api = `${[...sections, ...sorted].join('\n\n')}\n`;

if (process.argv.includes('--update')) {
  writeFileSync(SNAPSHOT, api);
} else if (readFileSync(SNAPSHOT, 'utf8').replaceAll('\r\n', '\n') !== api) {
  spawnSync('diff', ['-u', SNAPSHOT, '-'], { input: api, stdio: ['pipe', 'inherit', 'inherit'] });
  console.error(`The public API differs from ${SNAPSHOT}. If that is meant, run "npm run update:api".`);
  process.exitCode = 1;
}
