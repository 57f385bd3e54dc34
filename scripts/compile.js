// Compiles src/ to dist/, which is emptied first so that it holds nothing stale.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

rmSync(at('dist'), { recursive: true, force: true });
const compiler = at('node_modules/typescript/bin/tsc');
process.exitCode = spawnSync(process.execPath, [compiler, '-p', at('src')], { stdio: 'inherit' }).status ?? 1;
