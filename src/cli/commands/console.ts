import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { type REPLEval, type REPLServer, start } from 'node:repl';
import { PassThrough } from 'node:stream';
import { inspect } from 'node:util';
import * as railkeep from '../../index.js';
import { enterProjectAsGuest } from '../enter-project.js';
import { describeError, say } from '../output.js';
import { withApplication } from '../with-application.js';

export async function openConsole(): Promise<void> {
  const project = await enterProjectAsGuest();
  await withApplication(project, [], async ({ resolve }, { classes }) => {
    const own = Object.fromEntries(classes.map(({ type }) => [type.name, type]));
    // A class called Event or File must not replace the global that libraries use.
    const names = Object.entries({ ...railkeep, ...own, resolve });
    const hidden = Object.keys(own).filter((name) => name in globalThis);
    Object.assign(globalThis, Object.fromEntries(names.filter(([name]) => !(name in globalThis))), {
      app: own,
    });
    if (!process.stdin.isTTY) return evaluateLines();
    say(`Railkeep console (${project.mode}). Your classes and resolve(Service) are here. Leave with Ctrl+D.`);
    for (const name of hidden) say(`${name} is JavaScript's own; yours is app.${name}.`);
    await converse(project.root);
  });
}

async function converse(root: string): Promise<void> {
  const repl = awaitingResults(start({ useGlobal: true }));
  mkdirSync(join(root, '.railkeep'), { recursive: true });
  repl.setupHistory(join(root, '.railkeep', 'console-history'), () => {});
  await once(repl, 'exit');
}

/** For piped input. Given it all at once, the REPL would run each line without waiting for the last. */
async function evaluateLines(): Promise<void> {
  const input = new PassThrough();
  const writer = (value: unknown): string => {
    if (!(value instanceof Error)) return inspect(value);
    process.exitCode = 1;
    return describeError(value, undefined);
  };
  const options = {
    input,
    output: process.stdout,
    useGlobal: true,
    ignoreUndefined: true,
    prompt: '',
    writer,
  };
  const repl = awaitingResults(start(options));
  for await (const line of createInterface({ input: process.stdin })) {
    if (line.trim() === '.exit') break;
    await new Promise<void>((resolve) => {
      repl.displayPrompt = () => resolve();
      input.write(`${line}\n`);
    });
  }
}

/** Shows what a promise gives, so that `Link.count()` needs no `await`. */
function awaitingResults(repl: REPLServer): REPLServer {
  const evaluate = repl.eval;
  const awaiting: REPLEval = (code, context, file, done) => {
    evaluate.call(repl, code, context, file, (error, result) => {
      if (!(result instanceof Promise)) return done(error, result);
      result.then(
        (value) => done(null, value),
        (failure) => done(failure, undefined),
      );
    });
  };
  return Object.assign(repl, { eval: awaiting });
}
