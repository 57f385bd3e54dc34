import { parse } from 'acorn';
import { randomBytes } from 'node:crypto';
import type { HttpRequest } from '../http/request-context.js';
import { pathOf } from '../http/request-traits.js';
import { labelOf } from '../http/routing/route.js';
import type { Step } from '../http/step-channel.js';
import type { Statement } from '../record/unit/statement-log.js';
import { describeFailures } from './failures.js';
import { clip, MASK, Masker, propertiesOf } from './masker.js';
import type { SecretNames } from './secret-names.js';
import { Capped, type Trace } from './trace.js';

const LONGEST_PATH = 300;
const LONGEST_SQL = 4000;
const MOST_PARAMETERS = 20;

/** What the render channel publishes. */
export interface Rendered {
  readonly file: string;
  readonly depth: number;
  readonly durationMs: number;
  readonly error?: unknown;
}

/** Fills in the trace of a request that is running. After a crash it ends, since the rescue's page is not shown. */
export class Recording {
  readonly trace: Trace;
  readonly #request: HttpRequest;
  readonly #root: string;
  readonly #names: SecretNames;
  readonly #masker: Masker;
  readonly #start = performance.now();

  constructor(request: HttpRequest, root: string, names: SecretNames) {
    this.#request = request;
    this.#root = root;
    this.#names = names;
    this.#masker = new Masker(names, request);
    this.trace = {
      id: randomBytes(6).toString('hex'),
      at: new Date(),
      method: request.method,
      path: '',
      status: 0,
      durationMs: 0,
      filters: [],
      input: [],
      bound: [],
      queries: new Capped(),
      templates: new Capped(),
      failures: [],
      isCrash: false,
    };
  }

  step(step: Step): void {
    const { trace } = this;
    switch (step.kind) {
      case 'route':
        trace.route = { pattern: `${step.route.verb} ${step.route.path}`, action: labelOf(step.route) };
        break;
      case 'filter':
        trace.filters.push({ name: step.name, phase: step.phase, stopped: false });
        break;
      case 'stopped':
        trace.filters.at(-1)!.stopped = true;
        break;
      case 'arguments': {
        const names = parameterNames(step.method);
        trace.bound = this.#masker.entries(
          step.values.map((value, at) => [names[at] ?? `#${at + 1}`, value]),
        );
        break;
      }
      case 'error':
        // A rescue that fails after a crash is likely to have failed of the same cause.
        if (trace.isCrash) break;
        trace.failures = describeFailures(step.error, this.#root, this.#masker);
        trace.isCrash = !step.isExpected;
    }
  }

  query({ sql, parameters, durationMs, error }: Statement): void {
    if (this.trace.isCrash) return;
    const describe = (): string[] => {
      const isSecret = this.#names.areIn(sql);
      return parameters.slice(0, MOST_PARAMETERS).map((each) => (isSecret ? MASK : this.#masker.show(each)));
    };
    const failed = error !== undefined;
    this.trace.queries.add(
      () => ({ sql: clip(sql, LONGEST_SQL), parameters: describe(), durationMs, failed }),
      durationMs,
    );
  }

  template({ file, depth, durationMs, error }: Rendered): void {
    if (this.trace.isCrash) return;
    const startedAt = performance.now() - durationMs;
    const traced = { file, depth, startedAt, durationMs, failed: error !== undefined };
    this.trace.templates.add(() => traced, depth === 0 ? durationMs : 0);
  }

  /** Adds what is known only once the request has its answer. */
  finish(status: number): Trace {
    const { params, query, body } = this.#request;
    return Object.assign(this.trace, {
      status,
      durationMs: performance.now() - this.#start,
      path: clip(this.#masker.scrub(pathOf(this.#request)), LONGEST_PATH),
      input: this.#masker.entries([params, query, body].flatMap(propertiesOf)),
    });
  }
}

/** As they are written in the method. A pattern has no name. */
function parameterNames(method: Function): (string | undefined)[] {
  try {
    const [statement] = parse(`(class { ${method.toString()} })`, OPTIONS).body;
    const holder = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
    const member = holder?.type === 'ClassExpression' ? holder.body.body[0] : undefined;
    return (member?.type === 'MethodDefinition' ? member.value.params : [])
      .map((each) => (each.type === 'AssignmentPattern' ? each.left : each))
      .map((each) => (each.type === 'Identifier' ? each.name : undefined));
  } catch {
    // A decorator has put a plain function in the method's place.
    return [];
  }
}

const OPTIONS = { ecmaVersion: 'latest', sourceType: 'module', checkPrivateFields: false } as const;
