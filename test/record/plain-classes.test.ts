import {
  BelongsTo,
  type Collection,
  defineEmbedded,
  defineRecord,
  Embedded,
  errorsOf,
  HasMany,
  InvalidArgumentError,
  PrimaryKey,
  Property,
  type Ref,
  Repository,
  repository,
  ValidateNonEmpty,
} from 'railkeep';
import { expect, it } from 'vitest';
import { useModels } from '../support/records.js';

class Money {
  constructor(
    public amount: string,
    public currency: string,
  ) {}
}

class Maker {
  id!: number;
  #visits = 0;
  declare products: Collection<Product>;

  visit() {
    return ++this.#visits;
  }
}

class Product {
  id!: number;
  cost = '0';
  saves = 0;
  maker!: Ref<Maker>;

  constructor(
    public name: string,
    public price: Money,
  ) {
    this.name = name.trim();
  }

  beforeSave() {
    this.saves = 1;
  }
}

defineEmbedded(Money, {
  fields: { amount: Property('decimal'), currency: Property('string', { length: 3 }) },
});
defineRecord(Maker, { fields: { id: PrimaryKey(), products: HasMany(() => Product, 'maker') } });
defineRecord(Product, {
  table: 'goods',
  fields: {
    id: PrimaryKey(),
    name: [Property('string'), ValidateNonEmpty()],
    cost: Property('decimal', { hidden: true }),
    price: Embedded(() => Money),
    maker: BelongsTo(() => Maker),
  },
});

useModels([Product]);

const products = repository(Product);

async function savePen() {
  const pen = new Product(' Pen ', new Money('1.20', 'EUR'));
  products.assign(pen, { maker: new Maker() });
  await products.save(pen);
  return pen;
}

it('saves and loads a class with no base class and no decorators', async () => {
  expect((await savePen()).saves).toBe(1);
  const pen = await products.find(1);
  expect([pen.constructor, pen.name, pen.price]).toStrictEqual([Product, 'Pen', new Money('1.20', 'EUR')]);
  const maker = await pen.maker;
  expect([maker.visit(), (await maker.products).length]).toEqual([1, 1]);
  expect(JSON.stringify(pen)).toBe(
    '{"id":1,"name":"Pen","price":{"amount":"1.20","currency":"EUR"},"makerId":1}',
  );
});

it('validates, tracks changes and deletes through the repository', async () => {
  const pen = await savePen();
  pen.name = '';
  expect([products.hasChanges(pen), await products.isValid(pen), errorsOf(pen).messages]).toEqual([
    true,
    false,
    ['Name is required'],
  ]);
  await products.delete(pen);
  expect(await products.count()).toBe(0);
  await expect(products.save({ name: 'Pen' } as any)).rejects.toThrow(InvalidArgumentError);
});

it('can be given finders of its own', async () => {
  class Products extends Repository<Product> {
    constructor() {
      super(Product);
    }
    inCurrency(currency: string) {
      return this.findAll({ price: { currency } });
    }
  }
  await savePen();
  expect([await new Products().inCurrency('EUR'), await new Products().inCurrency('USD')]).toEqual([
    [expect.any(Product)],
    [],
  ]);
});
