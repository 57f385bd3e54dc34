import { isRecordClass } from '../../record/mapping/declarations.js';
import { mappingOf } from '../../record/mapping/registry.js';
import type { AbstractClass } from '../../support/types.js';
import { resolveValueType } from '../../values/registry.js';
import { isPasswordName } from '../../values/typed-value.js';
import { FieldDefinitionError } from '../errors.js';
import type { FieldDeclaration, FieldOptions } from './field.js';
import { type Member, type Shape } from './members.js';

const ACCEPTED = /^(?:\.[\w.]+|[\w.+-]+\/(?:\*|[\w.+-]+))$/;

/** The member that a `@Field` declares. On a column, it can only say that the column is a password. */
export function fieldMember(
  owner: AbstractClass,
  name: string,
  { type, options }: FieldDeclaration,
  column: Member | undefined,
  shapeOf: (type: AbstractClass) => Shape,
): Member {
  const fail = (problem: string, cause?: unknown): never => {
    throw new FieldDefinitionError(`@Field on ${owner.name}.${name}: ${problem}`, { cause });
  };
  if (column !== undefined) {
    if (column.kind === 'value' && type === 'password') return { ...column, secret: true };
    return fail('the property is mapped, so it can be bound already. Remove @Field.');
  }
  const { nullable = false, list: many = false, maxBytes, accept = [] } = options;
  const base = { name, nullable, stored: false, plain: true };
  const problem = fileOptionsProblem(type === 'file', options);
  if (problem !== undefined) fail(problem);
  if (type === 'file') return { ...base, kind: 'file', many, maxBytes, accept };

  if (typeof type === 'function') {
    const target = type();
    const shape = (): Shape => shapeOf(target);
    if (!isRecordClass(target)) return { ...base, kind: 'object', many, shape };
    const targets = new Map([['', mappingOf(target)]]);
    return { ...base, kind: 'record', plain: false, many, targets, relation: undefined, shape };
  }

  const typeName = type === 'password' ? 'string' : type;
  try {
    const named = { ...base, typeName, type: resolveValueType(typeName, options) };
    if (many) return { ...named, kind: 'list', isSet: false };
    return {
      ...named,
      kind: 'value',
      secret: type === 'password' || (type === 'string' && isPasswordName(name)),
    };
  } catch (error) {
    return fail((error as Error).message, error);
  }
}

function fileOptionsProblem(isFile: boolean, { maxBytes, accept }: FieldOptions): string | undefined {
  if (!isFile && (maxBytes ?? accept) !== undefined)
    return `"maxBytes" and "accept" are for the type 'file'.`;
  if (maxBytes !== undefined && !(Number.isSafeInteger(maxBytes) && maxBytes > 0))
    return '"maxBytes" must be a whole number above 0.';
  if (
    accept === undefined ||
    (Array.isArray(accept) && accept.every((each) => ACCEPTED.test(each as string)))
  )
    return undefined;
  return `"accept" must list media types or extensions, as in ['image/*', '.pdf'].`;
}
