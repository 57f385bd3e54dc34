import { instantiator } from '../../record/mapping/column-builder.js';
import { isRecordClass } from '../../record/mapping/declarations.js';
import type { Column, EmbeddedField, Field, Mapping } from '../../record/mapping/mapping.js';
import { mappingOf } from '../../record/mapping/registry.js';
import { build } from '../../record/state/assign.js';
import { getOrCreate } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import { isPasswordName } from '../../values/typed-value.js';
import { fieldMember } from './field-member.js';
import { fieldsOf } from './field.js';
import { type Member, type RecordMember, type Shape } from './members.js';

const shapes = new WeakMap<object, Shape>();

/** The shape of a record's class or of a plain one. */
export function shapeOf(type: AbstractClass): Shape {
  if (!isRecordClass(type)) return getOrCreate(shapes, type, () => assemble(type, [], instantiator(type)));
  const mapping = mappingOf(type);
  return getOrCreate(shapes, mapping, () => {
    const stored = [...mapping.fields.values()].flatMap((field) => storedMember(field, mapping) ?? []);
    return { ...assemble(type, stored, () => build(mapping, {}).record), mapping };
  });
}

function embeddedShape(field: EmbeddedField): Shape {
  const inner = [...field.fields.values()];
  const create = (): object => {
    const value = field.instantiate() as Record<string, unknown>;
    for (const each of inner) {
      if (value[each.name] !== undefined) continue;
      if (each.kind === 'embedded') value[each.name] = each.nullable ? null : embeddedShape(each).create();
      else value[each.name] = each.column.options.default ?? (each.column.nullable ? null : undefined);
    }
    return value;
  };
  const members = (): Member[] => inner.flatMap((each) => storedMember(each, undefined) ?? []);
  return getOrCreate(shapes, field, () => assemble(field.type, members(), create));
}

function assemble(type: AbstractClass, stored: readonly Member[], create: () => object): Shape {
  const members = new Map(stored.map((member) => [member.name, member]));
  for (const [name, declaration] of fieldsOf(type)) {
    const member = fieldMember(type, name, declaration, members.get(name), shapeOf);
    members.set(name, stored.length > 0 && !member.stored ? { ...member, plain: false } : member);
  }
  return { type, mapping: undefined, members, create };
}

function sealOf(column: Column): string | undefined {
  if (column.generated !== undefined) return 'is a generated key, which only says which record to load';
  if (column.role === 'version') return 'is the version, which is checked without being allowed';
  return column.insertable ? undefined : 'is read-only';
}

function storedMember(field: Field, mapping: Mapping | undefined): Member | undefined {
  const base = { name: field.name, stored: true, nullable: false, plain: false };
  switch (field.kind) {
    case 'value': {
      const { typeName, type, nullable, updatable, role, options } = field.column;
      const sealed = sealOf(field.column);
      const plain = !sealed && !role && !options.hidden && !mapping?.key.includes(field.column);
      const secret = typeName === 'string' && isPasswordName(field.name);
      return {
        ...base,
        kind: 'value',
        typeName,
        type,
        nullable,
        insertOnly: !updatable,
        sealed,
        plain,
        secret,
      };
    }
    case 'embedded': {
      const { nullable, hidden } = field;
      return {
        ...base,
        kind: 'object',
        many: false,
        nullable,
        plain: !hidden,
        shape: () => embeddedShape(field),
      };
    }
    case 'values': {
      const { typeName, type, shape, key } = field;
      if (shape === 'map') return { ...base, kind: 'map', typeName, type, key: key! };
      return { ...base, kind: 'list', typeName, type, isSet: shape === 'set' };
    }
    case 'through':
      return undefined;
    default:
      return relationMember(field);
  }
}

function relationMember(relation: NonNullable<RecordMember['relation']>): RecordMember {
  const isReference = relation.kind === 'reference';
  const types: [string, AbstractClass][] = isReference ? [...relation.targets] : [['', relation.target]];
  return {
    kind: 'record',
    name: relation.name,
    stored: true,
    plain: false,
    nullable: !isReference || relation.options.nullable === true,
    insertOnly: isReference && !relation.columns[0]!.updatable,
    many: relation.kind === 'manyToMany' || (relation.kind === 'children' && !relation.single),
    targets: new Map(types.map(([tag, type]) => [tag, mappingOf(type)])),
    relation,
    shape: () => shapeOf(types[0]![1]),
  };
}
