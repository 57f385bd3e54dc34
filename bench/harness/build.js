import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { BENCH, PEER_BUILD, RAILKEEP, ROOT } from './contenders.js';
import { BenchmarkError } from './errors.js';
import { run } from './processes.js';

const APPS = join(BENCH, 'apps');
const APP_FILES = [
  ...['app.config.ts', 'src', 'scripts', 'views', 'layouts', 'components'].map((name) =>
    join(APPS, 'railkeep', name),
  ),
  join(ROOT, 'templates/app/tsconfig.json'),
];
const copy = (from, to) => cpSync(from, to, { recursive: true });

/** Builds what the run needs, and gives the Node that the contenders run on. */
export async function build(options) {
  const needsPeers = options.peers.length > 0;
  if (needsPeers || options.nodeChoice === '24') await install();
  const node = await findNode(options.nodeChoice);
  console.error('build...');
  setStage(options.stage);
  await buildRailkeepApp(options.stage, 'railkeep');
  if (needsPeers && !(options.skipPeerBuild && existsSync(PEER_BUILD))) await buildPeers();
  return node;
}

async function install() {
  const lock = readFileSync(join(BENCH, 'package-lock.json'), 'utf8');
  const installed = join(BENCH, 'node_modules/.installed-lock');
  if (existsSync(installed) && readFileSync(installed, 'utf8') === lock) return;
  console.error('npm ci in bench/...');
  await run('npm', ['ci', '--no-audit', '--no-fund'], { cwd: BENCH });
  writeFileSync(installed, lock);
}

async function findNode(choice) {
  let path = resolve(choice);
  if (choice === '24') path = join(BENCH, 'node_modules/node/bin/node');
  else if (choice === 'current' || choice === process.versions.node.split('.')[0]) path = process.execPath;
  if (!existsSync(path)) {
    throw new BenchmarkError(
      `Found no Node "${choice}". Run the benchmark with that Node, or give --node its path.`,
    );
  }
  const version = (await run(path, ['--version'])).trim().slice(1);
  return { path, version, major: Number.parseInt(version) };
}

/**
 * Installs a copy of the compiled package beside bare and Railkeep's app, so that compiling during a run changes
 * nothing. Both get Fastify, pg and Eta from the checkout's own node_modules, one folder further up.
 */
function setStage(stage) {
  if (!existsSync(join(ROOT, 'dist/index.js')))
    throw new BenchmarkError('dist/ is missing. Run "npm run compile".');
  symlinkSync(join(ROOT, 'node_modules'), join(stage, 'node_modules'));
  const apps = join(stage, 'apps');
  for (const name of ['bin', 'dist', 'package.json'])
    copy(join(ROOT, name), join(apps, 'node_modules/railkeep', name));
  for (const name of ['bare', 'shared']) copy(join(APPS, name), join(apps, name));
  writeFileSync(join(apps, 'package.json'), '{ "type": "module" }');
}

/** Builds an application on the stage, from the files in `sources` and the text of any `generated` ones. */
export async function buildRailkeepApp(stage, folder, { sources = APP_FILES, generated = {} } = {}) {
  const cwd = join(stage, 'apps', folder);
  mkdirSync(cwd);
  for (const source of sources.filter(existsSync)) copy(source, join(cwd, basename(source)));
  for (const [file, text] of Object.entries(generated)) writeFileSync(join(cwd, file), text);
  await run(process.execPath, [`../${RAILKEEP}`, 'build'], { cwd });
}

async function buildPeers() {
  rmSync(PEER_BUILD, { recursive: true, force: true });
  await run(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', APPS]);
  for (const views of ['shared/views', 'adonis/resources']) copy(join(APPS, views), join(PEER_BUILD, views));
}
