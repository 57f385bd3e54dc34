import fc from 'fast-check';
import * as railkeep from 'railkeep';
import { expect, it } from 'vitest';
import { planMigration } from '../../src/database/generation/plan-migration.js';
import { printMigration } from '../../src/database/generation/print-migration.js';
import { Migrator } from '../../src/database/migrations/migrator.js';
import { verifySchema } from '../../src/database/schema/verify-schema.js';
import { tablesByDatabase } from '../../src/record/schema/schema-tools.js';
import { importMigration } from '../database/generation/helpers.js';
import { emptyDatabase } from '../database/helpers.js';
import { openTestDatabase, temporaryFolder } from '../support/database.js';

// The options are chosen at run time, so the decorators' types cannot vouch for them.
const { ActiveRecord, BelongsTo, BelongsToAny, Embedded, PrimaryKey, Property, ValueCollection } =
  railkeep as any;
const { CreatedAt, DeletedAt, HasAndBelongsToMany, HasMany, UpdatedAt, ValidateIsUnique, Version } =
  railkeep as any;

/** What can differ between two versions of the models. */
const CHOICES = {
  key: ['integer', 'bigint'],
  code: [{ length: 10 }, { length: 30 }, { column: 'a "code"' }],
  schema: [undefined, 'sales', 'Odd name'],
  table: ['order', 'it\'s "odd"', 'an_order_table_whose_name_is_very_nearly_as_long_as_any_may_be'],
  name: [{}, { nullable: true }, { length: 20, default: "it's" }, { index: true }, { check: "name <> ''" }],
  unique: [undefined, {}, { ignoreCase: true }, { scope: ['kind'] }],
  status: [
    { values: ['a', 'b'] },
    { values: ['a', "b's", 'c'], default: 'a' },
    { values: [1, 2], default: 1 },
  ],
  price: [{}, { precision: 8, scale: 2, default: '1.50' }, { precision: 12, scale: 4, unique: true }],
  extra: [
    ['json', { default: { a: ["it's"] } }],
    ['text', { lazy: true, default: 'a\\b\n' }],
    ['uuid', { defaultSql: 'gen_random_uuid()', insertOnly: true }],
    ['datetime', { default: new Date(0) }],
    ['date', { default: '2020-02-29' }],
    ['time', { default: '12:00:00' }],
    ['binary', { default: new Uint8Array([0, 255]) }],
    ['float', { default: -1.5 }],
    ['bigint', { default: -5n }],
    ['boolean', { default: false, readOnly: true }],
    ['integer', { formula: '1 + 1' }],
  ],
  stamps: [false, true],
  inheritance: ['singleTable', 'joinedTables'],
  buyer: [
    {},
    { nullable: true, onDelete: 'set null' },
    { unique: true, onDelete: 'cascade' },
    { notFound: 'null' },
  ],
  address: [{}, { nullable: true }, { prefix: 'ship_' }],
  words: ['list', 'bag', 'set', 'map'],
  word: [['string'], ['text'], ['enum', { values: ['x', 'y'] }]],
  links: [undefined, 'links'],
  lineKey: [true, false],
  indexes: [[], [{ on: ['buyer', 'price'] }], [{ on: ['buyer'], unique: true, where: 'price > 0' }]],
  checks: [{}, { positive: 'price >= 0' }, { positive: 'price > 0 and price < 100' }],
};

const nothing = () => {};

function modelsFor(choice) {
  const stamp = (decorator) => (choice.stamps ? decorator() : nothing);

  class Address {
    @Property('string') city;
    @Property('enum', { values: ['gb', 'no'], nullable: true }) country;
  }

  @ActiveRecord({ inheritance: choice.inheritance })
  class Party {
    @PrimaryKey(choice.key) id;
    @Property('integer') kind;
    @Property('string', choice.name) @(choice.unique ? ValidateIsUnique(choice.unique) : nothing) name;
    @HasAndBelongsToMany(() => Party) partners;
  }

  @ActiveRecord()
  class Company extends Party {
    @Embedded(() => Address, choice.address) address;
    @BelongsTo(() => Company, { nullable: true }) parent;
    @ValueCollection(choice.word[0], { kind: choice.words, ...choice.word[1] }) words;
  }

  @ActiveRecord({ schema: choice.schema })
  class Product {
    @PrimaryKey('string', choice.code) code;
    @Property(...choice.extra) extra;
    @HasAndBelongsToMany(() => Order, { table: choice.table.length > 50 ? 'links' : choice.links }) orders;
  }

  @ActiveRecord({ table: choice.table, indexes: choice.indexes, checks: choice.checks })
  class Order {
    @PrimaryKey('uuid') id;
    @Property('enum', choice.status) status;
    @Property('decimal', choice.price) price;
    @BelongsTo(() => Company, choice.buyer) buyer;
    @HasMany(() => Line, 'order') lines;
    @stamp(Version) version;
    @stamp(CreatedAt) createdAt;
    @stamp(UpdatedAt) updatedAt;
    @stamp(DeletedAt) deletedAt;
  }

  @ActiveRecord({ schema: choice.schema })
  class Line {
    @BelongsTo(() => Order, { primaryKey: choice.lineKey }) order;
    @PrimaryKey('integer') number;
    @BelongsTo(() => Product) product;
  }

  @ActiveRecord()
  class Note {
    @PrimaryKey() id;
    @BelongsTo(() => Line) line;
    @BelongsToAny(() => ({ party: Party, company: Company })) subject;
  }

  return [Company, Note];
}

const choosers = Object.fromEntries(
  Object.entries(CHOICES).map(([name, options]) => [name, fc.constantFrom<unknown>(...options)]),
);

it('migrates from any version of the models to another, after which nothing is lacking or differs', async () => {
  const [db, folder] = [await openTestDatabase(), await temporaryFolder()];
  const tablesFor = (choice) => tablesByDatabase(modelsFor(choice), 'default').get('default')!;
  const plan = async (tables, migrations) => {
    await emptyDatabase(db);
    return planMigration(db, { tables, migrations, allowDrop: true });
  };
  const generate = async (tables, migrations) => {
    const { steps, notes } = await plan(tables, migrations);
    expect(notes).toEqual([]);
    return importMigration(folder, String(migrations.length), printMigration(steps, 'default'));
  };

  const changes = fc.record(choosers, { requiredKeys: [] });
  const roundTrip = fc.asyncProperty(fc.record(choosers), changes, async (choice, changed) => {
    const [before, after] = [tablesFor(choice), tablesFor({ ...choice, ...changed })];
    const first = await generate(before, []);
    const migrations = [first, await generate(after, [first])];
    expect((await plan(after, migrations)).steps).toEqual([]);

    await emptyDatabase(db);
    const migrator = new Migrator(db, migrations);
    await migrator.migrate();
    expect(await verifySchema(db, after)).toEqual([]);
    await migrator.rollback();
    expect(await verifySchema(db, before)).toEqual([]);
  });
  await fc.assert(roundTrip, { seed: 3, numRuns: 4, endOnFailure: true });
}, 240_000);
