import { existsSync, statSync } from 'node:fs';
import { copyFile, cp, mkdir, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CommandError } from '../errors.js';
import { OWN_FOLDER, readManifest } from '../own-package.js';
import { npm } from './npm.js';

const TARBALL = 'vendor/railkeep.tgz';
const LOOKS_LOCAL = /^(?:file:|\.{0,2}[\\/]|[a-z]:[\\/])|^[^:]*\.(?:tgz|tar\.gz)$/i;

/**
 * What the new application's package.json depends on. A copy on this machine is put inside the application,
 * which then installs anywhere; a link would resolve that copy's own vitest and types, beside the application's.
 */
export async function vendorRailkeep(app: string, from: string = OWN_FOLDER): Promise<string> {
  const spec = from.replace(/^railkeep@/, '');
  const path = spec.startsWith('file://') ? fileURLToPath(spec) : resolve(spec.replace(/^file:/, ''));
  if (!existsSync(path)) {
    if (LOOKS_LOCAL.test(spec)) throw new CommandError(`--from names ${path}, which does not exist.`);
    return spec === 'railkeep' ? 'latest' : spec;
  }
  await mkdir(join(app, 'vendor'));
  if (statSync(path).isDirectory()) await pack(path, join(app, TARBALL));
  else await copyFile(path, join(app, TARBALL));
  return `file:${TARBALL}`;
}

async function pack(folder: string, tarball: string): Promise<void> {
  if (!existsSync(join(folder, 'dist/cli/main.js'))) {
    throw new CommandError(
      `${folder} is not a compiled copy of Railkeep. In a checkout, run "npm ci" first.`,
    );
  }
  const manifest = readManifest(folder);
  const stage = await mkdtemp(join(tmpdir(), 'railkeep-pack-'));
  try {
    for (const name of manifest.files) await cp(join(folder, name), join(stage, name), { recursive: true });
    // Some versions of npm run "prepare" whatever they are told, and an installed copy has no source for it.
    await writeFile(join(stage, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }, null, 2));
    if (!npm(['pack', '--loglevel=error'], stage, 'ignore')) {
      throw new CommandError('"npm pack" failed. Check that npm is installed and on the PATH.');
    }
    const packed = (await readdir(stage)).find((name) => name.endsWith('.tgz'))!;
    await copyFile(join(stage, packed), tarball);
  } finally {
    await rm(stage, { recursive: true, force: true });
  }
}
