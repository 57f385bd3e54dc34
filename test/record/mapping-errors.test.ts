import {
  ActiveRecord,
  BelongsTo,
  BelongsToAny,
  connect,
  defineRecord,
  Embedded,
  HasAndBelongsToMany,
  HasMany,
  HasManyThrough,
  MappingError,
  Model,
  NotConnectedError,
  PrimaryKey,
  Property,
  schemaScript,
  Searchable,
  ValidateIsUnique,
  Version,
} from 'railkeep';
import { expect, it } from 'vitest';
import { failureOf } from '../support/records.js';
import { Tag, User } from './bookmarks.js';

/** A class called Thing with a key and these fields. */
function thing(fields, options = {}, Base: any = Model) {
  class Thing extends Base {}
  defineRecord<any>(Thing, { ...options, fields: Base === Model ? { id: PrimaryKey(), ...fields } : fields });
  return Thing;
}

class Unmapped {}

@ActiveRecord()
class Keyed {
  @PrimaryKey('uuid') id!: string;
}

it.each<[string, () => any, RegExp]>([
  ['no key', () => thing({ id: Property('integer') }), /Thing\.id is missing\. Add `@PrimaryKey/],
  ['an unknown type', () => thing({ a: Property('strng' as any) }), /Thing\.a .*Did you mean "string"/],
  [
    'an option of another type',
    () => thing({ a: Property('integer', { length: 5 }) }),
    /Thing\.a .*Remove the option/,
  ],
  [
    'a default that does not fit',
    () => thing({ a: Property('integer', { default: 'x' }) }),
    /Thing\.a has a default/,
  ],
  [
    'a key that cannot be generated',
    () => thing({ id: PrimaryKey('string', { generated: true }) }),
    /Thing\.id cannot be generated/,
  ],
  [
    'the name of a method',
    () => thing({ save: Property('string') }),
    /Thing\.save has the name of a method.*Rename/,
  ],
  [
    'one column twice',
    () => thing({ ownerId: Property('integer'), owner: BelongsTo(() => User) }),
    /Thing\.owner writes column "owner_id".*readOnly/,
  ],
  ['a name too long', () => thing({ ['a'.repeat(64)]: Property('string') }), /over 63 bytes/],
  ['two versions', () => thing({ a: Version(), b: Version() }), /Thing\.b does what a already does/],
  [
    'a target that is not mapped',
    () => thing({ a: BelongsTo(() => Unmapped) }),
    /Thing\.a points to Unmapped.*@ActiveRecord/,
  ],
  [
    'a class in place of a function',
    () => thing({ a: BelongsTo(User as any) }),
    /Thing\.a cannot reach.*\(\) => User/,
  ],
  [
    'too many columns for a key',
    () => thing({ a: BelongsTo(() => User, { column: ['x', 'y'] }) }),
    /Thing\.a names 2 column/,
  ],
  [
    'set null on a required reference',
    () => thing({ a: BelongsTo(() => User, { onDelete: 'set null' }) }),
    /Thing\.a .*nullable/,
  ],
  [
    'a missing inverse',
    () => thing({ a: HasMany(() => Tag, 'thing' as any) }),
    /Thing\.a is the other side of Tag\.thing/,
  ],
  [
    'an unknown cascade',
    () => thing({ a: HasAndBelongsToMany(() => Tag, { cascade: 'al' as any }) }),
    /Thing\.a .*Did you mean "all"/,
  ],
  [
    'one link table twice',
    () => thing({ a: HasAndBelongsToMany(() => Tag), b: HasAndBelongsToMany(() => Tag) }),
    /Thing\.b would share table/,
  ],
  [
    'a step that is no relation',
    () => thing({ a: BelongsTo(() => User), b: HasManyThrough('a', 'lnks') }),
    /Thing\.b follows User\.lnks.*"links"/,
  ],
  [
    'polymorphic keys of two types',
    () => thing({ a: BelongsToAny(() => ({ user: User, keyed: Keyed })) }),
    /Thing\.a .*same type/,
  ],
  ['an embedded record', () => thing({ a: Embedded(() => User) }), /Thing\.a embeds User.*@BelongsTo/],
  [
    'a unique rule with no column',
    () => thing({ a: ValidateIsUnique() }),
    /Thing\.a is indexed or unique, but has no column/,
  ],
  [
    'an index on nothing',
    () => thing({ name: Property('string') }, { indexes: [{ on: ['nme'] }] }),
    /Thing\.nme .*Did you mean "name"/,
  ],
  ['searching JSON', () => thing({ a: [Property('json'), Searchable()] }), /Thing\.a is json/],
  [
    'a subclass with no strategy',
    () => thing({}, {}, thing({})),
    /Thing extends Thing.*inheritance: 'singleTable'/,
  ],
  [
    'two subclasses stored alike',
    () => thing({}, {}, thing({}, { inheritance: 'singleTable' })),
    /both stored as "Thing"/,
  ],
  ['an unknown database', () => thing({}, { database: 'archive' }), /"archive", which is not configured/],
  ['a class that is not mapped', () => Unmapped, /Unmapped is not a mapped class/],
])('refuses to connect with %s', async (_, define, message) => {
  const error = await failureOf(connect({ models: [define()] }));
  expect(error).toBeInstanceOf(MappingError);
  expect(error.message).toMatch(message);
});

it('says how to connect when nothing is', async () => {
  await expect(User.count()).rejects.toThrow(NotConnectedError);
});

it('names tables in the plural, in snake case', () => {
  @ActiveRecord()
  class SalesPerson {
    @PrimaryKey() id!: number;
  }
  expect(schemaScript([SalesPerson])).toContain('create table "sales_people"');
});
