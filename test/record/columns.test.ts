import {
  ActiveRecord,
  BelongsTo,
  Embedded,
  Model,
  NotLoadedError,
  PrimaryKey,
  Property,
  Ref,
  UniqueViolationError,
  unitOfWork,
  ValidateNonEmpty,
  ValueCollection,
} from 'railkeep';
import { describe, expect, it } from 'vitest';
import { failureOf, rowsOf, sqlOf, useModels } from '../support/records.js';

enum Priority {
  Low = 1,
  High = 5,
}

class Point {
  @Property('float', { nullable: true }) lat: number | null = null;
}

class Address {
  @Property('string') @ValidateNonEmpty() city!: string;
  @Property('string', { length: 5, column: 'zip', default: '' }) postcode!: string;
  @Embedded(() => Point, { prefix: 'at_' }) point!: Point;

  get label() {
    return `${this.postcode} ${this.city}`;
  }
}

@ActiveRecord({ table: 'user', schema: 'Legacy Schema' })
class Account extends Model {
  @PrimaryKey('bigint', { column: 'User ID' }) id!: bigint;
  @Property('string', { column: 'select', unique: true, nullable: true }) order: string | null = null;
}

@ActiveRecord({
  checks: { affordable: 'price * quantity < 1000' },
  indexes: [{ on: ['account', 'code'], unique: true, where: "code <> ''" }],
})
class Item extends Model {
  @PrimaryKey() id!: number;
  @Property('string', { insertOnly: true, default: '' }) code!: string;
  @Property('decimal', { precision: 8, scale: 2, default: '1.5' }) price!: string;
  @Property('integer') quantity = 2;
  @Property('decimal', { formula: 'price * quantity' }) readonly total!: string;
  @Property('integer', {
    formula: (table) => `select count(*)::integer from items other where other.id < ${table}.id`,
  })
  readonly older!: number;
  @Property('uuid', { defaultSql: 'gen_random_uuid()' }) token!: string;
  @Property('text', { lazy: true, default: 'long' }) body!: string;
  @Property('json', { default: { seen: [] } }) data!: { seen: number[] };
  @Property('enum', { values: Priority }) priority: Priority = Priority.Low;
  @Property('enum', { values: Priority, storeAs: 'text' }) urgency: Priority = Priority.High;
  @BelongsTo(() => Account, { nullable: true }) account!: Ref<Account | null>;
  @Property('bigint', { readOnly: true, nullable: true }) readonly accountId!: bigint | null;
}

@ActiveRecord()
class Shop extends Model {
  @PrimaryKey() id!: number;
  @Embedded(() => Address) billing!: Address;
  @Embedded(() => Address, { nullable: true }) delivery: Address | null = null;
}

@ActiveRecord()
class Recipe extends Model {
  @PrimaryKey() id!: number;
  @ValueCollection('string', { length: 10 }) steps!: string[];
  @ValueCollection('integer', { kind: 'bag' }) ratings!: number[];
  @ValueCollection('enum', { kind: 'set', values: Priority }) levels!: Set<Priority>;
  @ValueCollection('decimal', { kind: 'map', lazy: true }) amounts!: Map<string, string>;
}

useModels([Item, Shop, Recipe]);

describe('names', () => {
  it('may be reserved words, have spaces, and be in a schema', async () => {
    const account = await Account.create({ id: 1000000000000000001n, order: 'first' });
    await Item.create({ account });
    const item = (await Item.query().where('account.order', '=', 'first').first())!;
    expect([(await item.account)?.id, item.accountId]).toEqual([1000000000000000001n, 1000000000000000001n]);
    expect(JSON.stringify(account)).toBe('{"id":"1000000000000000001","order":"first"}');
    expect(await rowsOf('select "select" from "Legacy Schema"."user"')).toEqual([['first']]);
  });
});

describe('column options', () => {
  it('reads defaults, formulas and read-only columns back after each write', async () => {
    const item = await Item.create();
    expect([item.price, item.total, item.token.length, item.accountId]).toEqual(['1.50', '3.00', 36, null]);
    await item.update({ quantity: 10, account: await Account.create() });
    expect([item.total, item.accountId, item.hasChanges]).toEqual(['15.00', 1n, false]);
  });

  it('filters, sorts and sums by a formula', async () => {
    await Item.saveAll([3, 1, 2].map((quantity) => Item.build({ quantity })));
    expect(await Item.query().where('total', '>', '1.505').orderBy('total').pluck('older')).toEqual([2, 0]);
    expect(await Item.query().sum('total')).toBe('9.00');
  });

  it('refuses to change an insert-only or read-only property', async () => {
    const item = await Item.create({ code: 'A' });
    await expect(item.update({ code: 'B' })).rejects.toThrow('insert-only');
    await expect(item.update({ code: 'A', accountId: 1n })).rejects.toThrow('read-only');
  });

  it('refuses a decimal that would be rounded, and sees no change in another spelling', async () => {
    const item = await Item.create();
    item.price = '1.5';
    expect(item.hasChanges).toBe(false);
    expect((await failureOf(item.update({ price: '0.001' }))).errors.on('price')).toHaveLength(1);
  });

  it('sees a change inside JSON, and shares no default', async () => {
    const item = await Item.create();
    item.data.seen.push(1);
    await item.save();
    item.data.seen.push(2);
    expect([item.hasChanges, (await Item.find(1)).data, Item.build().data]).toEqual([
      true,
      { seen: [1] },
      { seen: [] },
    ]);
  });

  it('stores an enum as its number or its name, and the database checks it', async () => {
    await Item.create();
    expect(await rowsOf('select priority, urgency from items')).toEqual([[1, 'High']]);
    expect((await Item.findFirst({ urgency: Priority.High }))?.urgency).toBe(Priority.High);
    await expect(rowsOf('update items set priority = 2')).rejects.toThrow('items_priority_enum');
  });

  it('enforces unique columns, partial indexes and table checks', async () => {
    const account = await Account.create({ order: 'taken' });
    const error = await failureOf(Account.create({ order: 'taken' }));
    expect([error.constructor, error.properties]).toEqual([UniqueViolationError, ['order']]);
    for (const code of ['', '', 'A']) await Item.create({ account, code });
    expect((await failureOf(Item.create({ account, code: 'A' }))).properties).toEqual([
      'code',
      'account',
      'accountId',
    ]);
    expect((await failureOf(Item.create({ quantity: 999 }))).constraint).toBe('affordable');
  });
});

describe('a lazy column', () => {
  it('is left out until asked for, and saving leaves it alone', async () => {
    await Item.saveAll([Item.build(), Item.build({ body: 'other' })]);
    const item = await Item.find(1);
    expect(() => item.body).toThrow(NotLoadedError);
    expect([Item.query().toSql().sql.includes('body'), 'body' in item.toJSON()]).toEqual([false, false]);
    await item.update({ quantity: 3 });
    await item.preload('body');
    expect([item.body, item.hasChanges]).toEqual(['long', false]);
    expect((await Item.query().with('body').orderBy('id').all()).map((each) => each.body)).toEqual([
      'long',
      'other',
    ]);
  });

  it('can be assigned without being loaded', async () => {
    await Item.create();
    await (await Item.find(1)).update({ body: 'new' });
    expect(await Item.query().pluck('body')).toEqual(['new']);
  });
});

describe('an embedded value', () => {
  it('is stored under its prefix, and read as its class or as null', async () => {
    await Shop.create({ billing: { city: 'Oslo', postcode: '0150', point: { lat: 59.9 } } });
    expect(
      await rowsOf('select billing_city, billing_zip, billing_at_lat, delivery_city from shops'),
    ).toEqual([['Oslo', '0150', 59.9, null]]);
    const shop = await Shop.find(1);
    expect([shop.billing.label, shop.billing.point, shop.delivery]).toEqual([
      '0150 Oslo',
      expect.any(Point),
      null,
    ]);
    expect(shop.toJSON()).toEqual({
      id: 1,
      billing: { city: 'Oslo', postcode: '0150', point: { lat: 59.9 } },
      delivery: null,
    });
  });

  it('writes only its changed columns, and can be cleared', async () => {
    const shop = await Shop.create({ billing: { city: 'Oslo' }, delivery: { city: 'Bergen' } });
    shop.billing.city = 'Bodø';
    expect(await sqlOf(() => shop.save())).toEqual([
      'update "shops" set "billing_city" = $1 where "id" = $2',
    ]);
    await shop.update({ delivery: null });
    expect(await Shop.count({ delivery: null, billing: { city: 'Bodø' } })).toBe(1);
    await Shop.query()
      .where('billing.city', '=', 'Bodø')
      .updateAll({ billing: { postcode: '8000' } });
    expect((await Shop.find(1)).billing.label).toBe('8000 Bodø');
  });

  it('has its rules and its columns checked, by path', async () => {
    const shop = Shop.build({ delivery: { city: 'Oslo', postcode: 'too long' } });
    await shop.isValid();
    expect([...shop.errors].map((entry) => entry.property)).toEqual(['billing.city', 'delivery.postcode']);
    await shop.update({ billing: { city: 'Oslo' }, delivery: { postcode: '1' } });
    expect(shop.delivery?.label).toBe('1 Oslo');
  });
});

describe('value collections', () => {
  const create = () =>
    Recipe.create({
      steps: ['mix', 'bake', 'mix'],
      ratings: [5, 1, 5],
      levels: new Set([Priority.High]),
      amounts: new Map([['flour', '0.5']]),
    });

  it('come with their records as a list, a bag, a set and a map', async () => {
    await Promise.all([create(), Recipe.create()]);
    let recipes;
    expect(await sqlOf(async () => (recipes = await Recipe.query().with('amounts').all()))).toHaveLength(5);
    expect(recipes.map((recipe) => recipe.toJSON())).toEqual(
      expect.arrayContaining([
        {
          id: expect.any(Number),
          steps: ['mix', 'bake', 'mix'],
          ratings: [1, 5, 5],
          levels: [5],
          amounts: { flour: '0.5' },
        },
        { id: expect.any(Number), steps: [], ratings: [], levels: [], amounts: {} },
      ]),
    );
  });

  it('are written when changed in place, and only then', async () => {
    const recipe = await Recipe.find((await create()).id);
    recipe.ratings.reverse();
    expect(await sqlOf(() => recipe.save())).toEqual([]);
    recipe.steps.sort();
    recipe.levels.clear();
    await failureOf(unitOfWork(() => recipe.save().then(() => Promise.reject(new Error('stop')))));
    await recipe.save();
    const found = await Recipe.query().with('amounts').find(1);
    expect([found.steps, found.levels.size, found.amounts.get('flour')]).toEqual([
      ['bake', 'mix', 'mix'],
      0,
      '0.5',
    ]);
  });

  it('are checked, filtered by, and deleted with their record', async () => {
    const recipe = await create();
    expect([
      await Recipe.count({ steps: 'bake' }),
      await Recipe.query().where('ratings', '>', 5).count(),
    ]).toEqual([1, 0]);
    await expect(recipe.update({ steps: ['far too long a step'] })).rejects.toThrow(
      'Steps has a value that must be at most 10',
    );
    await recipe.delete();
    expect(await rowsOf('select * from recipe_steps')).toEqual([]);
  });
});
