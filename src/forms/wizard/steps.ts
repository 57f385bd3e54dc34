import { repository } from '../../record/repository.js';
import { errorsOf } from '../../validation/error-list.js';
import { validate } from '../../validation/validate.js';
import type { Parameter } from '../binding/parameter.js';
import { compilePlan, type Entry, type Permissions, type Plan } from '../binding/plan.js';
import { stepsOf } from '../binding/read-input.js';
import type { Shape } from '../shape/members.js';

export interface Step {
  readonly name: string;
  readonly plan: Plan;
}

type Shared = Pick<Permissions, 'scopes' | 'positions'>;

const isMany = ({ member }: Entry): boolean => 'many' in member && member.many;

const isFile = ({ member }: Entry): boolean =>
  member.kind === 'file' || (member.kind === 'value' && member.typeName === 'binary');

/** Every entry of a plan, by its path. */
function entriesIn({ entries }: Plan, prefix = ''): [string, Entry][] {
  return [...entries].flatMap(([name, entry]) => [
    [prefix + name, entry] as [string, Entry],
    ...(entry.inner ? entriesIn(entry.inner, `${prefix}${name}.`) : []),
  ]);
}

export function compileSteps(
  parameter: Parameter,
  shape: Shape,
  given: Readonly<Record<string, readonly string[]>>,
  { scopes, positions }: Shared,
): Step[] {
  const lists = Object.entries(given ?? {});
  if (lists.length === 0)
    parameter.fail(`it needs its steps, as in { steps: { account: ['email'], profile: ['name'] } }.`);
  const all = compilePlan(
    shape,
    { allow: lists.flatMap(([, allow]) => allow), scopes, positions },
    parameter.fail,
  );
  const settings = new Map(entriesIn(all));
  const seen = new Set<string>();
  return lists.map(([name, allow], at) => {
    const plan = compilePlan(shape, { allow }, parameter.fail);
    for (const [path, entry] of entriesIn(plan)) {
      if (isFile(entry) && at < lists.length - 1)
        parameter.fail(`${path} is a file, which lasts for one request. Move it to the last step.`);
      if (seen.has(path) && (isMany(entry) || !entry.inner))
        parameter.fail(`${path} is in two steps. Keep it in one.`);
      seen.add(path);
      ({ scope: entry.scope, position: entry.position } = settings.get(path)!);
    }
    return { name, plan };
  });
}

function covers({ entries }: Plan, [name = '', ...rest]: string[]): boolean {
  const entry = entries.get(name);
  const below = entry && isMany(entry) ? rest.slice(1) : rest;
  return (
    entry !== undefined && (entry.inner === undefined || below.length === 0 || covers(entry.inner, below))
  );
}

/**
 * Validates the object, and gives the steps among `answered` that have errors.
 * An error about the whole object belongs to `last`; one about a property that no step has is the action's to mend.
 */
export async function faultySteps(value: object, answered: readonly Step[], last: Step): Promise<Step[]> {
  const { mapping } = last.plan.shape;
  await (mapping ? repository(mapping.type).isValid(value) : validate(value));
  return answered.filter((step) =>
    [...errorsOf(value)].some(({ property }) => belongsTo(step, property, last)),
  );
}

const belongsTo = (step: Step, property: string | null, last: Step): boolean =>
  property === null ? step === last : covers(step.plan, stepsOf(property));

/** Drops the errors of all but these steps. */
export function keepErrorsOf(value: object, steps: readonly Step[], last: Step): void {
  const errors = errorsOf(value);
  const kept = [...errors].filter(({ property }) => steps.some((step) => belongsTo(step, property, last)));
  errors.clear();
  for (const { property, message } of kept) errors.add(property, message);
}
