import {
  ActiveRecord,
  BelongsTo,
  Collection,
  HasMany,
  Model,
  PrimaryKey,
  Property,
  Ref,
  StaleRecordError,
  unitOfWork,
  ValidateIsUnique,
  Version,
} from 'railkeep';
import { describe, expect, it } from 'vitest';
import { failureOf, rowsOf, sqlOf, useModels } from '../support/records.js';
import { names } from './bookmarks.js';

/** The same classes, stored either way. */
function zoo(inheritance: 'singleTable' | 'joinedTables') {
  const schema = inheritance;

  abstract class Named extends Model {
    @PrimaryKey() id!: number;
    @Property('string') @ValidateIsUnique() name!: string;
  }

  @ActiveRecord({ schema })
  class Keeper extends Named {
    @BelongsTo(() => Animal, { nullable: true }) favourite!: Ref<Animal | null>;
    @HasMany(() => Dog, 'walker') dogs!: Collection<Dog>;
  }

  @ActiveRecord({ schema, inheritance })
  class Animal extends Named {
    @Version() version!: number;
  }

  @ActiveRecord({ discriminatorValue: 'dog' })
  class Dog extends Animal {
    @Property('integer') size!: number;
    @BelongsTo(() => Keeper, { nullable: true }) walker!: Ref<Keeper | null>;
  }

  @ActiveRecord()
  class Puppy extends Dog {
    @Property('boolean', { default: false }) trained!: boolean;
  }

  @ActiveRecord()
  class Cat extends Animal {
    @Property('integer') size = 1;
  }

  return { Keeper, Animal, Dog, Puppy, Cat };
}

const [single, joined] = [zoo('singleTable'), zoo('joinedTables')];
useModels([single.Keeper, joined.Keeper]);

describe.each([
  ['a single table', single],
  ['joined tables', joined],
])('in %s', (_, { Keeper, Animal, Dog, Puppy, Cat }) => {
  async function seed() {
    const walker = await Keeper.create({ name: 'Ada' });
    await Animal.create({ name: 'Blob' });
    await Dog.create({ name: 'Rex', size: 5, walker });
    await Puppy.create({ name: 'Bit', size: 2, trained: true, walker });
    await Cat.create({ name: 'Tom', size: 3 });
  }

  it('a base query gives each real subclass, whole, in one query', async () => {
    await seed();
    let animals;
    expect(await sqlOf(async () => (animals = await Animal.query().orderBy('id').all()))).toHaveLength(1);
    expect(animals.map((animal) => animal.constructor)).toEqual([Animal, Dog, Puppy, Cat]);
    expect(animals[2].toJSON()).toEqual({
      id: 3,
      name: 'Bit',
      version: 1,
      size: 2,
      walkerId: 1,
      trained: true,
    });
    expect([animals[3].size, 'size' in animals[0], (await animals[2].walker).name]).toEqual([
      3,
      false,
      'Ada',
    ]);
  });

  it('a subclass query finds its own kind only, also by key', async () => {
    await seed();
    expect(names(await Dog.query().where('size', '>', 1).orderBy('name').all())).toEqual(['Bit', 'Rex']);
    expect(await Dog.tryFind(4)).toBeNull();
    await unitOfWork(async () => {
      expect(await Animal.find(3)).toBe(await Dog.find(3));
      expect(await Cat.tryFind(3)).toBeNull();
    });
  });

  it('a reference and a collection give the real subclass', async () => {
    await seed();
    await (await Keeper.find(1)).update({ favourite: 3 });
    const keeper = await Keeper.find(1);
    expect(await keeper.favourite).toBeInstanceOf(Puppy);
    expect((await keeper.dogs).map((dog) => dog.constructor)).toEqual([Dog, Puppy]);
    expect(await Keeper.query().whereHas('dogs', { name: 'Bit', size: 2 }).count()).toBe(1);
  });

  it('updates, locks and deletes at every level, under one version', async () => {
    await seed();
    const [puppy, stale] = [await Puppy.find(3), await Puppy.find(3)];
    await puppy.update({ size: 4, trained: false });
    await expect(stale.update({ size: 9 })).rejects.toThrow(StaleRecordError);
    await unitOfWork(() => stale.reload({ lock: true }));
    expect([stale.size, stale.trained, stale.version]).toEqual([4, false, 2]);
    await stale.delete();
    expect([await Animal.count(), await Puppy.count()]).toEqual([3, 0]);
  });

  it('writes in bulk to its own kind only', async () => {
    await seed();
    expect(await Dog.query().where('size', '>', 2).updateAll({ size: 0, name: 'Small' })).toBe(1);
    expect(await Dog.query().orderBy('id').pick('name', 'size')).toEqual([
      { name: 'Small', size: 0 },
      { name: 'Bit', size: 2 },
    ]);
    expect(await Dog.query().deleteAll({ unfiltered: true })).toBe(2);
    expect(await Animal.query().orderBy('id').pluck('name')).toEqual(['Blob', 'Tom']);
  });

  it("applies a subclass's own rules, and the base's across the hierarchy", async () => {
    await seed();
    expect((await failureOf(Dog.create({ name: 'Tom' }))).errors.messages).toEqual([
      'Size is required',
      'Name is already taken',
    ]);
  });
});

it('names a class in a single table that no subclass stands for', async () => {
  await single.Dog.create({ name: 'Rex', size: 1 });
  expect(await rowsOf('select type from "singleTable".animals')).toEqual([['dog']]);
  await rowsOf(`update "singleTable".animals set type = 'Dodo'`);
  await expect(single.Animal.findAll()).rejects.toThrow('"Dodo", which is no subclass of Animal');
});
