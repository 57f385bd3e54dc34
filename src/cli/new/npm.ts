import { spawnSync } from 'node:child_process';

/** Runs npm in `cwd`, and says whether it succeeded. On Windows it needs a shell, so `args` hold no user's text. */
export function npm(args: readonly string[], cwd: string, output: 'inherit' | 'ignore' = 'inherit'): boolean {
  // Under npx or an npm script, these point at the project that was running.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(local_prefix|global|call|package)$/i.test(name),
  );
  const { status } = spawnSync('npm', args, {
    cwd,
    env: Object.fromEntries(inherited),
    stdio: ['ignore', output, 'inherit'],
    shell: process.platform === 'win32',
  });
  return status === 0;
}
