import { mkdir, readdir, rm } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { CommandError } from '../errors.js';
import { npm } from '../new/npm.js';
import { vendorRailkeep } from '../new/vendor-railkeep.js';
import { writeApp } from '../new/write-app.js';
import { say } from '../output.js';

// What a folder has that was only just made, by git or by a file manager.
const HARMLESS = new Set(['.git', '.DS_Store']);

export async function createApp(name: string, options: { from?: string; install: boolean }): Promise<void> {
  const folder = resolve(name);
  const created = await claimFolder(folder);
  try {
    await writeApp(folder, await vendorRailkeep(folder, options.from));
  } catch (error) {
    // Left half written, the folder would be refused next time.
    const written = created ? [created] : (await contentsOf(folder)).map((entry) => join(folder, entry));
    for (const path of written) await rm(path, { recursive: true, force: true });
    throw error;
  }
  say(`Created ${folder}`);
  if (options.install && !npm(['install', '--include=dev', '--no-audit', '--no-fund'], folder)) {
    throw new CommandError(`The files are written, but "npm install" failed. Run it again in ${folder}.`);
  }
  const path = relative(process.cwd(), folder);
  say('\nNext:\n');
  if (path !== '') say(`  cd ${/^[\w./\\-]+$/.test(path) ? path : `"${path}"`}`);
  if (!options.install) say('  npm install');
  say('  npm run dev');
}

/** Gives the outermost folder that had to be made, if any. */
async function claimFolder(folder: string): Promise<string | undefined> {
  const created = await mkdir(folder, { recursive: true }).catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === 'EEXIST' ? 'a file has that name' : cause.code;
    throw new CommandError(`Cannot make the folder ${folder} (${reason}). Choose another.`, { cause });
  });
  if ((await contentsOf(folder)).length === 0) return created;
  throw new CommandError(`${folder} is not empty, so nothing was written. Choose a new or empty folder.`);
}

async function contentsOf(folder: string): Promise<string[]> {
  return (await readdir(folder)).filter((entry) => !HARMLESS.has(entry));
}
