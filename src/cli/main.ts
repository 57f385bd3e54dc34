import { findRoot } from '../application/project.js';
import { describeError, exit, warn } from './output.js';
import { createProgram } from './program.js';

// Long enough for work that a script forgot to await to fail aloud.
const GRACE_MS = 1000;

// As in `railkeep routes | head`.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await createProgram().parseAsync();
} catch (error) {
  warn(describeError(error, applicationRoot()));
  process.exitCode = 1;
}
setTimeout(() => void exit(), GRACE_MS).unref();

function applicationRoot(): string | undefined {
  try {
    return findRoot(process.cwd());
  } catch {
    return undefined;
  }
}
