// Gives the demo what `railkeep new` and `npm run build` give any application: a secret and a build.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';

if (!existsSync('.env')) {
  writeFileSync('.env', `APP_SECRET=${randomBytes(32).toString('base64url')}\n`, { mode: 0o600 });
}
for (const command of [['scripts/compile.js'], ['bin/railkeep.js', 'build']]) {
  if (spawnSync(process.execPath, command, { stdio: 'inherit' }).status !== 0) process.exit(1);
}
