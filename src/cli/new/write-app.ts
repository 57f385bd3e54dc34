import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { statSync } from 'node:fs';
import { newSecret } from '../../application/config/secrets.js';
import { humanize, kebabCase } from '../../support/naming.js';
import { OWN_FOLDER, readManifest } from '../own-package.js';

const TEMPLATE = join(OWN_FOLDER, 'templates', 'app');
const TOOLS = ['@types/node', 'typescript', 'vitest'];

/** Writes the files of a new application, which is named after its folder. */
export async function writeApp(folder: string, railkeepSpec: string): Promise<void> {
  // Only letters, digits and spaces are left, so the title is safe in a template.
  const title = humanize(basename(folder).normalize()) || 'App';
  for (const name of await readdir(TEMPLATE, { recursive: true })) {
    if (statSync(join(TEMPLATE, name)).isDirectory()) continue;
    // npm leaves a .gitignore out of a package.
    const target = join(folder, name === 'gitignore' ? '.gitignore' : name);
    await mkdir(dirname(target), { recursive: true });
    await writeFile(target, (await readFile(join(TEMPLATE, name), 'utf8')).replaceAll('__TITLE__', title));
  }
  await writeFile(
    join(folder, 'package.json'),
    `${JSON.stringify(manifestOf(title, railkeepSpec), null, 2)}\n`,
  );
  await writeFile(join(folder, '.env'), envFile(), { mode: 0o600 });
}

function manifestOf(title: string, railkeepSpec: string): object {
  const { engines, devDependencies } = readManifest(OWN_FOLDER);
  const name = kebabCase(title.normalize('NFKD').replace(/[^\w ]/g, ''));
  return {
    name: name === '' || name === 'railkeep' ? 'app' : name,
    private: true,
    type: 'module',
    engines,
    scripts: { dev: 'railkeep dev', build: 'railkeep build', start: 'railkeep start', test: 'vitest run' },
    dependencies: { railkeep: railkeepSpec },
    devDependencies: Object.fromEntries(TOOLS.map((tool) => [tool, devDependencies[tool]])),
  };
}

function envFile(): string {
  return `# Settings for this machine alone: git ignores this file. The real environment overrides it.
APP_SECRET=${newSecret()}
# PORT=3000
# DATABASE_URL=postgres://user:password@localhost:5432/database
# LOG_LEVEL=debug
`;
}
