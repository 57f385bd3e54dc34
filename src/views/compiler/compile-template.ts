import { EtaParseError } from 'eta';
import { compileFunction } from 'node:vm';
import type { Awaitable } from '../../support/types.js';
import { unchecked } from '../checked-data.js';
import { TemplateError } from '../errors.js';
import { excerptOf } from '../excerpt.js';
import type { Output } from '../output.js';
import { instrument, type ScriptFault } from './instrument.js';
import { toScript, type Script } from './script.js';

/** Gives a template the helper of a name. */
export interface HelperSource {
  helper(name: string): unknown;
}

/** A compiled template. */
export interface Template {
  /** From the application's root, such as `views/links/index.eta`. */
  readonly file: string;
  readonly folder: string;
  readonly source: string;
  /** The sections that it prints; undefined where that cannot be told. */
  readonly sections: ReadonlySet<string> | undefined;
  /** Gives a promise only if the template had to wait. */
  run(it: object, output: Output, helpers: HelperSource): Awaitable<void>;
}

export interface CompileOptions {
  readonly helperNames: ReadonlySet<string>;
  /** Whether `it` will be wrapped by `checkedData`. */
  readonly checkVariables: boolean;
}

type Steps = Generator<Promise<unknown>, void, unknown>;

export function compileTemplate(file: string, source: string, options: CompileOptions): Template {
  let script: Script | undefined;
  try {
    script = toScript(source, file.endsWith('.text.eta'));
    const { body, awaits, names, sections } = instrument(script, options.checkVariables);
    const wait = awaits ? 'await' : 'yield';
    const helpers = [...options.helperNames]
      .filter((name) => names.has(name))
      .map(
        (name) =>
          `let ${name}=__helpers.helper('${name}');if(${name} instanceof Promise)${name}=${wait} ${name};`,
      );
    // The inner braces let a template's own variable take a helper's name. Strict mode stops an undeclared
    // variable from becoming a global, which all requests would share.
    const kind = awaits ? 'async function' : 'function*';
    const code = `'use strict';return ${kind}(it,__out,__helpers){${helpers.join('')}{${body}}}`;
    const compiled = compileFunction(code, ['__unchecked'], { filename: `compiled:${file}` })(unchecked);
    const run: Template['run'] = awaits ? compiled : (it, output, site) => drive(compiled(it, output, site));
    return { file, folder: file.slice(0, file.lastIndexOf('/')), source, sections, run };
  } catch (error) {
    const { problem, line } = describeFault(error as Error, script);
    const place = { file, line, excerpt: excerptOf(source, line), includedFrom: [] };
    throw new TemplateError(problem, place, { cause: error });
  }
}

function describeFault(error: Error, script: Script | undefined): { problem: string; line: number } {
  if (error instanceof EtaParseError) {
    const [, problem = error.message, line = 1] = /^(.*) at line (\d+)/.exec(error.message) ?? [];
    return { problem: `Syntax error: ${problem}.`, line: Number(line) };
  }
  if (script === undefined || !('loc' in error)) return { problem: error.message, line: 1 };
  const { pos, loc, message } = error as ScriptFault;
  const line = script.lines[loc.line - 1] ?? script.lines.at(-1) ?? 1;
  if (pos >= script.code.length) return { problem: 'The template ends while a { or ( is still open.', line };
  return { problem: `Syntax error: ${message.replace(/ \(\d+:\d+\)$/, '')}`, line };
}

function drive(steps: Steps): Awaitable<void> {
  const first = steps.next();
  return first.done ? undefined : resume(steps, first);
}

async function resume(steps: Steps, first: IteratorResult<Promise<unknown>, void>): Promise<void> {
  let step = first;
  while (!step.done) {
    step = await step.value.then(
      (value) => steps.next(value),
      (error: unknown) => steps.throw(error),
    );
  }
}
