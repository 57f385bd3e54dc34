import { defineParameter } from '../http/actions/define-parameter.js';
import { isRecordClass } from '../record/mapping/declarations.js';
import type { AbstractClass } from '../support/types.js';
import { bind } from './binding/bind-objects.js';
import { Binding } from './binding/binding.js';
import { Parameter } from './binding/parameter.js';
import { compilePlan, type Permissions } from './binding/plan.js';
import type { BindSource } from './binding/read-input.js';
import { noteBound } from './bound-objects.js';
import { shapeOf } from './shape/shape-of.js';

/** Options of `@DataBind`. */
export interface DataBindOptions extends Permissions {
  /** Where values come from; the body and the query string unless given. The route wins, then the body. */
  readonly from?: BindSource | readonly BindSource[];
  /** The class, where the parameter's type cannot tell. */
  readonly type?: AbstractClass;
}

export const DATA_BIND_OPTIONS = ['allow', 'exclude', 'scopes', 'positions', 'from', 'type'];

/**
 * Makes an object of a class with `@Field`s, and fills it from the fields under `prefix`.
 * Text that does not convert makes `validate` fail, and is shown again by the form.
 *
 * @example
 * ```ts
 * logIn(@DataBind('login', { allow: ['*'] }) login: Login) {}
 * ```
 */
export function DataBind(prefix: string, options: DataBindOptions): ParameterDecorator {
  return defineParameter((site) => {
    const parameter = new Parameter('@DataBind', site, { ...options }, DATA_BIND_OPTIONS);
    const type = parameter.classOf(options?.type);
    if (isRecordClass(type)) parameter.fail(`${type.name} is a record. Use @ARDataBind.`);
    const shape = shapeOf(type);
    if (shape.members.size === 0)
      parameter.fail(`${type.name} has nothing to bind. Put @Field on its fields.`);
    const plan = compilePlan(shape, { ...options }, parameter.fail);
    const inputOf = parameter.inputReader(prefix, options.from, plan);

    return async (context) => {
      const holder = shape.create();
      const binding = new Binding(context, 'never');
      await bind(binding, plan, { holder, input: inputOf(context) });
      binding.reportRejections();
      noteBound(context, prefix, holder);
      return holder;
    };
  });
}
