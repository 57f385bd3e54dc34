import { defineParameter } from '../http/actions/define-parameter.js';
import type { RequestContext } from '../http/request-context.js';
import { notFound } from '../record/query/find.js';
import { openUnit } from '../record/unit/ambient.js';
import { suggest } from '../support/suggest.js';
import { sentKey } from './ar-fetch.js';
import { type AutoLoad, POLICIES, postedKey } from './binding/auto-load.js';
import { bind } from './binding/bind-objects.js';
import { Binding } from './binding/binding.js';
import { postedVersion } from './binding/check-version.js';
import { findEach, scopedSpec } from './binding/find-records.js';
import type { Input } from './binding/input.js';
import { Parameter } from './binding/parameter.js';
import { type BindScope, compilePlan } from './binding/plan.js';
import { noteBound } from './bound-objects.js';
import { DATA_BIND_OPTIONS, type DataBindOptions } from './data-bind.js';
import { parseKeyText } from './shape/key-text.js';
import { shapeOf } from './shape/shape-of.js';

/** Options of `@ARDataBind`. */
export interface ARDataBindOptions extends DataBindOptions {
  /** Whether the record, and those nested in it, are loaded by their keys first. `never` unless given. */
  readonly autoLoad?: AutoLoad;
  /** The records that this request may load. Any other gives a 404. */
  readonly scope?: BindScope;
  /** The route parameter or field that has the key; the route's `:id`, else `<prefix>.id`, unless given. */
  readonly key?: string | readonly string[];
  /** Relations and lazy properties to load with the record. */
  readonly with?: readonly string[];
}

const OPTIONS = [...DATA_BIND_OPTIONS, 'autoLoad', 'scope', 'key', 'with'];

/**
 * Fills a record, and what is nested in it, from the fields under `prefix`. It never writes: call `save()`.
 *
 * @example
 * ```ts
 * update(@ARDataBind('order', { allow: ['notes', 'tags', 'lines.quantity'], autoLoad: 'newInstanceIfInvalidKey' })
 *   order: Order) {}
 * ```
 */
export function ARDataBind(prefix: string, options: ARDataBindOptions): ParameterDecorator {
  return defineParameter((site) => {
    const parameter = new Parameter('@ARDataBind', site, { ...options }, OPTIONS);
    const shape = shapeOf(parameter.recordClassOf(options?.type));
    const mapping = shape.mapping!;
    const plan = compilePlan(shape, { ...options }, parameter.fail);
    const inputOf = parameter.inputReader(prefix, options.from, plan);
    const { autoLoad = 'never', scope, with: includes = [] } = options;
    if (!Object.hasOwn(POLICIES, autoLoad))
      parameter.fail(`autoLoad cannot be "${autoLoad}".${suggest(autoLoad, Object.keys(POLICIES))}`);
    parameter.checkIncludes(mapping, includes);
    const { loads, withoutKey } = POLICIES[autoLoad].root;
    const key = options.key ?? (site.routeParameters.includes('id') ? 'id' : undefined);
    const allowed = withoutKey === 'new' ? plan.entries : undefined;

    async function recordFor(context: RequestContext, input: Input): Promise<object | null> {
      if (!loads) return shape.create();
      const text =
        key === undefined ? postedKey(input, mapping, allowed) : sentKey(context.request, [key].flat());
      if (!text && withoutKey !== 'refuse') return withoutKey === 'new' ? shape.create() : null;
      const spec = scopedSpec(mapping, scope, context);
      // Held until the commit, so that of two edits at once the second is found stale here, and not by save().
      const isLocked = postedVersion(shape, input) !== undefined && openUnit()?.settings.readOnly === false;
      const [record] = await findEach(
        {
          ...spec,
          includes: [...spec.includes, ...includes],
          lock: spec.lock ?? (isLocked ? {} : undefined),
        },
        [text ? parseKeyText(mapping, text) : undefined],
      );
      if (record === undefined) throw notFound(mapping, text ?? '');
      return record;
    }

    return async (context) => {
      const input = inputOf(context);
      const holder = await recordFor(context, input);
      if (holder === null) return null;
      const binding = new Binding(context, autoLoad);
      await bind(binding, plan, { holder, input });
      binding.reportRejections();
      noteBound(context, prefix, holder);
      return holder;
    };
  });
}
