import { getOrCreate } from '../../support/objects.js';
import type { Diagnostic } from '../compiler.js';
import type { Findings, Place } from '../finding.js';
import type { ParsedTemplate } from './parsed-template.js';

/** One template, checked against the data of one caller. */
export interface Run {
  readonly template: ParsedTemplate;
  /** Such as `PostsController.show`. Undefined for the run that checks a template by itself. */
  readonly caller: string | undefined;
  /** Whether it is included only under some condition. */
  readonly isConditional: boolean;
  /** Whether the page is ever rendered, which is known only once TypeScript has answered. */
  readonly origin: { readonly renders: boolean };
}

interface Objection {
  readonly run: Run;
  readonly diagnostic: Diagnostic;
  /** Whether it is of a name read straight from `it`. */
  readonly isOfData: boolean;
}

const NO_PROPERTY = [2339, 2551];
const NO_NAME = [2304, 2552];
const WRONG_ARGUMENT = 2345;
const POSSIBLY_NULL = 18047;
// Not callable, not iterable, and the wrong number of arguments.
const MISUSES = [2349, 2488, 2554, 2555];

const VAGUE_TYPE = /type '(?:\{\}|object|never|unknown|undefined|null)(?:\[\])?'/i;
// A template can neither assert that a value is there, nor that text is one of some choices.
const NEEDS_ASSERTION =
  /type '(?:[^']*\b(?:null|undefined|unknown|never)\b[^']*' is not|string' is not .* type '(?!(?:number|bigint|boolean|Date)\b))/i;

/** Whether the last line of a message, which gives the root cause, shows a real mismatch. */
export function isMismatch(message: string): boolean {
  const cause = message.split('\n').at(-1)!;
  return !NEEDS_ASSERTION.test(cause) && !cause.includes('Index signature');
}

/**
 * Decides which of TypeScript's errors are faults of a template. A template is JavaScript, so only what is wrong
 * in JavaScript too is kept. Code that runs under a condition must be wrong for every caller.
 */
export class Verdicts {
  readonly #runs = new Map<ParsedTemplate, Run[]>();
  readonly #objections = new Map<ParsedTemplate, Map<string, { offset: number; all: Objection[] }>>();

  begin(run: Run): void {
    if (run.caller !== undefined) getOrCreate(this.#runs, run.template, (): Run[] => []).push(run);
  }

  hasCallers(template: ParsedTemplate): boolean {
    return this.#runs.has(template);
  }

  object(run: Run, offset: number, diagnostic: Diagnostic, isOfData: boolean): void {
    if (!isFault(diagnostic, run, offset)) return;
    const spots = getOrCreate(this.#objections, run.template, () => new Map());
    const key = `${offset} ${/'.*?'/.exec(diagnostic.message)?.[0]}`;
    getOrCreate(spots, key, () => ({ offset, all: [] })).all.push({ run, diagnostic, isOfData });
  }

  report(findings: Findings): void {
    for (const [template, spots] of this.#objections) {
      const runs = (this.#runs.get(template) ?? []).filter(({ origin }) => origin.renders);
      for (const { offset, all } of spots.values()) {
        const live = all.filter(({ run }) => run.origin.renders);
        const isUnanimous = runs.every((run) => live.some((each) => each.run === run));
        const upheld = live.filter(({ run }) => isUnanimous || !run.caller || !isConditional(run, offset));
        if (upheld.length > 0) add(findings, template.placeOf(offset), upheld);
      }
    }
  }
}

const isConditional = (run: Run, offset: number): boolean =>
  run.isConditional || run.template.isConditional(offset);

function isFault({ code, message }: Diagnostic, run: Run, offset: number): boolean {
  // Beside a caller, the caller's own variables would be suggested.
  if (NO_NAME.includes(code)) return run.caller === undefined;
  if (code === POSSIBLY_NULL) return message.startsWith("'it.") && !isConditional(run, offset);
  if (code === WRONG_ARGUMENT) return isMismatch(message);
  if (MISUSES.includes(code)) return !VAGUE_TYPE.test(message) && !/\| (?:null|undefined)/.test(message);
  if (!NO_PROPERTY.includes(code)) return false;
  // Only some members of a union lack it, and a condition that TypeScript cannot follow may rule those out.
  if (message.includes('\n') && isConditional(run, offset)) return false;
  return !VAGUE_TYPE.test(message);
}

function add(findings: Findings, place: Place, objections: readonly Objection[]): void {
  const { diagnostic, isOfData } = objections[0]!;
  const { code, message } = diagnostic;
  const name = /'(.*?)'/.exec(message)?.[1];
  const hint = / Did you mean .*/.exec(message)?.[0];
  if (isOfData && NO_PROPERTY.includes(code)) {
    const callers = [...new Set(objections.map(({ run }) => run.caller))];
    const others = callers.length > 3 ? ` and ${callers.length - 3} more` : '';
    const fix = hint ?? ` If it is optional, write it?.${name}.`;
    findings.add(place, `it.${name} is not passed by ${callers.slice(0, 3).join(', ')}${others}.${fix}`);
  } else if (NO_NAME.includes(code)) {
    findings.add(place, `There is no helper or variable '${name}'.${hint ?? ` For data, write it.${name}.`}`);
  } else {
    findings.add(place, code === POSSIBLY_NULL ? `${message} Test it first, or write ${name}?.` : message);
  }
}
