import { isHookName } from '../../record/hooks.js';
import { Model } from '../../record/model.js';
import { camelCase, singular, snakeCase } from '../../support/naming.js';
import { suggest } from '../../support/suggest.js';
import { resolveValueType } from '../../values/registry.js';
import type { ValueOptions } from '../../values/value-type.js';
import { CommandError } from '../errors.js';
import { checkName, className } from './names.js';
import { SAMPLES } from './samples.js';

const TYPES = [...Object.keys(SAMPLES), 'references'];
const SYNONYMS = new Map(
  Object.entries({
    int: 'integer',
    bool: 'boolean',
    timestamp: 'datetime',
    reference: 'references',
    belongsto: 'references',
  }),
);
const ADDED = ['id', 'createdAt', 'updatedAt'];

/** One `name:type:option` of the command line. */
export interface FieldSpec {
  readonly name: string;
  /** A value type, or `references`. */
  readonly type: string;
  readonly nullable: boolean;
  readonly unique: boolean;
  readonly options: ValueOptions;
  /** The name of the model that it references. */
  readonly target?: string;
}

type Refuse = (problem: string) => never;

export function parseFields(texts: readonly string[]): FieldSpec[] {
  const columns = new Set<string>();
  return texts.map((text) => {
    const refuse: Refuse = (problem) => {
      throw new CommandError(`The field "${text.slice(0, 80)}" ${problem}`);
    };
    const field = parseField(text, refuse);
    const column = snakeCase(field.name);
    for (const name of field.target ? [column, `${column}_id`] : [column]) {
      if (columns.has(name))
        refuse(`needs the name "${name}", which an earlier field has. Rename or remove one.`);
      columns.add(name);
    }
    return field;
  });
}

function parseField(text: string, refuse: Refuse): FieldSpec {
  // A comma after a field is what someone who is typing a list leaves there.
  const parts = text.trim().replace(/,$/, '').split(':');
  const [typedName = '', typedType = 'string', ...rest] = parts.map((part) => part.trim().replace(/\?$/, ''));
  const spelled = camelCase(typedType).toLowerCase();
  const type = SYNONYMS.get(spelled) ?? spelled;
  if (!TYPES.includes(type))
    refuse(`has no known type.${suggest(type, TYPES)} The types are ${TYPES.join(', ')}.`);

  const given = camelCase(checkName('a field', typedName));
  const name = type === 'references' ? given.replace(/(?<=.)Id$/, '') : given;
  if (ADDED.includes(name)) refuse(`is not needed: every model gets ${ADDED.join(', ')}. Leave it out.`);
  if (name in Model.prototype || isHookName(name) || name === 'then') {
    refuse(`cannot be called "${name}", which means something else on every record. Choose another name.`);
  }

  const [detail, extra] = rest.filter((part) => part !== 'optional' && part !== 'unique');
  if (extra !== undefined)
    refuse(`has "${extra}", which is not an option. There are "optional" and "unique".`);
  const nullable = rest.includes('optional') || parts.some((part) => part.trim().endsWith('?'));
  const unique = rest.includes('unique');
  if (unique && ['boolean', 'enum', 'json', 'binary'].includes(type))
    refuse(`is ${type}, which cannot be unique here.`);
  const common = { name, type, nullable, unique };
  if (type === 'references')
    return { ...common, options: {}, target: className('a model', detail ?? name, singular) };

  const options = optionsOf(type, detail, refuse);
  try {
    resolveValueType(type, options);
  } catch (error) {
    refuse(`cannot be stored. ${(error as Error).message}`);
  }
  return { ...common, options };
}

function optionsOf(type: string, detail: string | undefined, refuse: Refuse): ValueOptions {
  if (type === 'enum') {
    const values = (detail ?? '').split(',').map((choice) => choice.trim());
    if (values.includes('')) refuse('needs its choices, as in status:enum:draft,published.');
    if (new Set(values).size < values.length) refuse('has a choice twice. Remove one.');
    return { values };
  }
  if (detail === undefined) return {};
  if (type === 'string' && /^\d+$/.test(detail)) return { length: Number(detail) };
  const digits = type === 'decimal' ? /^(\d+)(?:[,.](\d+))?$/.exec(detail) : null;
  if (digits) return { precision: Number(digits[1]), scale: Number(digits[2] ?? 0) };
  return refuse(`has "${detail}", which is not an option of ${type}. See "railkeep generate model --help".`);
}
