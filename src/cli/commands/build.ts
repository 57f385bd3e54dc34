import { spawnSync } from 'node:child_process';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { BUILD_FOLDER, BUILD_MARK, CONFIG_FILE, type Project } from '../../application/project.js';
import { enterProject } from '../enter-project.js';
import { CommandError } from '../errors.js';
import { findCompiler } from '../find-compiler.js';
import { say } from '../output.js';

const BUILD_CONFIG = '.railkeep/tsconfig.build.json';
const NOT_BUILT = [
  BUILD_FOLDER,
  'node_modules',
  'vitest.config.*',
  '**/*.test.*',
  '**/*.spec.*',
  '**/__tests__',
];

export async function build(): Promise<void> {
  const project = await enterProject({ mode: 'production', built: false });
  const { root } = project;
  const compiler = findCompiler(root);
  await mkdir(join(root, dirname(BUILD_CONFIG)), { recursive: true });
  await writeFile(join(root, BUILD_CONFIG), JSON.stringify(buildConfig(project), null, 2));
  await rm(join(root, BUILD_FOLDER), { recursive: true, force: true });
  const { status } = spawnSync(process.execPath, [compiler, '-p', BUILD_CONFIG], { stdio: 'inherit' });
  if (status !== 0) throw new CommandError('The build failed. Fix the errors above, and build again.');
  await writeFile(join(root, BUILD_MARK), '');
  say(`Built into ${BUILD_FOLDER}/. Serve it with "npm start".`);
}

/** The application's tsconfig.json, without its tests, and with every file that boot will look for. */
function buildConfig({ files, source }: Project): object {
  const needed = [CONFIG_FILE, ...files.modules, ...files.migrations, ...(files.seed ? [files.seed] : [])];
  const tests = ['test', 'tests', `${source}/test`, `${source}/tests`];
  return {
    extends: '../tsconfig.json',
    compilerOptions: {
      rootDir: '..',
      outDir: `../${BUILD_FOLDER}`,
      noEmit: false,
      noEmitOnError: true,
      incremental: false,
      sourceMap: true,
      allowJs: true,
      rewriteRelativeImportExtensions: true,
    },
    files: needed.map((file) => `../${file}`),
    exclude: [...NOT_BUILT, ...tests].map((pattern) => `../${pattern}`),
  };
}
