import { defineParameter } from '../../http/actions/define-parameter.js';
import type { Fields, RequestContext } from '../../http/request-context.js';
import { bodyField, isFormPost } from '../../http/request-traits.js';
import type { AbstractClass } from '../../support/types.js';
import { bind } from '../binding/bind-objects.js';
import { Binding } from '../binding/binding.js';
import { Input } from '../binding/input.js';
import { Parameter } from '../binding/parameter.js';
import type { Permissions } from '../binding/plan.js';
import { addFields, inputAt, readInput, stepsOf } from '../binding/read-input.js';
import { noteBound } from '../bound-objects.js';
import { shapeOf } from '../shape/shape-of.js';
import { BACK_FIELD, openProgress, type Progress, PROGRESS_FIELD, sealProgress } from './progress.js';
import { compileSteps, faultySteps, keepErrorsOf, type Step } from './steps.js';
import { Wizard } from './wizard.js';

/** Options of `@WizardBind`. */
export interface WizardBindOptions extends Pick<Permissions, 'scopes' | 'positions'> {
  /** A record's class, or one with `@Field`s. */
  readonly type: AbstractClass;
  /** What each step may set, as `allow` would list it, in the order of the steps. */
  readonly steps: Readonly<Record<string, readonly string[]>>;
}

/**
 * Fills one new object over several pages, validating each step before the next.
 *
 * @example
 * ```ts
 * signUp(@WizardBind('user', { type: User, steps: { account: ['email'], profile: ['name'] } }) wizard: Wizard<User>) {}
 * ```
 */
export function WizardBind(prefix: string, options: WizardBindOptions): ParameterDecorator {
  return defineParameter((site) => {
    const parameter = new Parameter('@WizardBind', site, { ...options }, [
      'type',
      'steps',
      'scopes',
      'positions',
    ]);
    if (options?.type === undefined) parameter.fail('it needs the class to fill, as in { type: SignUp }.');
    const steps = compileSteps(parameter, shapeOf(options.type), options.steps, options);
    const name = `${site.controller.name} ${prefix}`;
    return (context) => new Turn(context, name, prefix, steps).take();
  });
}

/** One request of a wizard. */
class Turn {
  readonly #context: RequestContext;
  readonly #name: string;
  readonly #prefix: string;
  readonly #steps: readonly Step[];
  #answers: Progress['answers'] = {};
  /** The steps that this request itself answers: all of them, for a JSON client. */
  #posted: readonly Step[] = [];

  constructor(context: RequestContext, name: string, prefix: string, steps: readonly Step[]) {
    this.#context = context;
    this.#name = name;
    this.#prefix = prefix;
    this.#steps = steps;
  }

  async take(): Promise<Wizard> {
    const { request } = this.#context;
    const steps = this.#steps;
    if (request.body === undefined) return this.#show(steps[0]!);
    if (!isFormPost(request)) {
      this.#posted = steps;
      return this.#advance(steps.length - 1);
    }
    const progress = openProgress(this.#context, this.#name);
    const at = Math.max(
      steps.findIndex(({ name }) => name === progress?.step),
      0,
    );
    const { [PROGRESS_FIELD]: _progress, ...fields } = request.body as Fields;
    this.#posted = [steps[at]!];
    this.#answers = { ...progress?.answers, [steps[at]!.name]: fields };
    const back = steps.slice(0, at).find(({ name }) => name === bodyField(request, BACK_FIELD));
    return back ? this.#show(back) : this.#advance(at);
  }

  /** Earlier steps are judged again, since what they chose may have gone or been taken meanwhile. */
  async #advance(at: number): Promise<Wizard> {
    const answered = this.#steps.slice(0, at + 1);
    const last = this.#steps.at(-1)!;
    const value = await this.#bind(answered);
    const faulty = await faultySteps(value, answered, last);
    const next = this.#steps[at + 1];
    if (faulty.length === 0 && next) return this.#show(next);
    keepErrorsOf(value, this.#posted.length > 1 ? faulty : faulty.slice(0, 1), last);
    noteBound(this.#context, this.#prefix, value);
    return this.#wizard(value, faulty[0] ?? last, {
      isComplete: faulty.length === 0,
      status: faulty.length > 0 ? 422 : 200,
    });
  }

  /** A step with what was typed in it before, and no errors. */
  async #show(step: Step): Promise<Wizard> {
    const value = await this.#bind(this.#steps.filter(({ name }) => Object.hasOwn(this.#answers, name)));
    return this.#wizard(value, step, { isComplete: false, status: 200 });
  }

  async #bind(steps: readonly Step[]): Promise<object> {
    const holder = this.#steps[0]!.plan.shape.create();
    const binding = new Binding(this.#context, 'never');
    for (const step of steps) {
      const sent = this.#posted.includes(step)
        ? readInput(this.#context.request, ['form'])
        : addFields(new Input(), this.#answers[step.name] ?? {});
      await bind(binding, step.plan, { holder, input: inputAt(sent, stepsOf(this.#prefix)) ?? new Input() });
    }
    return holder;
  }

  #wizard(value: object, { name: step }: Step, outcome: Pick<Wizard, 'isComplete' | 'status'>): Wizard {
    const token = sealProgress(this.#context, this.#name, { step, answers: this.#answers });
    return new Wizard({ value, steps: this.#steps.map(({ name }) => name), step, token, ...outcome });
  }
}
