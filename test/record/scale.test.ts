import {
  ActiveRecord,
  BelongsTo,
  Collection,
  HasMany,
  Model,
  PrimaryKey,
  Property,
  recordQueries,
  Ref,
  sql,
  unitOfWork,
  ValidateIsUnique,
} from 'railkeep';
import { expect, it } from 'vitest';
import { useModels } from '../support/records.js';

@ActiveRecord()
class Hall extends Model {
  @PrimaryKey() id!: number;
  @HasMany(() => Seat, 'hall', { cascade: 'allDeleteOrphan' }) seats!: Collection<Seat>;
}

@ActiveRecord()
class Seat extends Model {
  @PrimaryKey() id!: number;
  @Property('integer') @ValidateIsUnique() number!: number;
  @Property('integer') sold = 0;
  @BelongsTo(() => Hall) hall!: Ref<Hall>;
}

useModels([Hall]);

const COUNT = 100;
const seats = () => Array.from({ length: COUNT }, (_, number) => Seat.build({ number }));

/** How many values the work sends for each seat. It would be in the hundreds if it grew with their number. */
async function valuesPerSeat(work: () => Promise<unknown>) {
  return (await recordQueries(work)).flatMap(({ parameters }) => parameters.flat()).length / COUNT;
}

it('replaces children that have a unique value with work in proportion to their number', async () => {
  const hall = await Hall.create({ seats: seats() });
  expect(await valuesPerSeat(() => hall.update({ seats: seats() }))).toBeLessThan(10);
});

it.each([
  [
    'updateAll',
    ({ id }: Seat) =>
      Seat.query()
        .where({ id })
        .updateAll({ sold: sql`sold + 1` }),
  ],
  ['upsertAll', ({ number }: Seat) => Seat.upsertAll([{ number, sold: 1, hall: 1 }], { on: ['number'] })],
])('reads again only the records that %s changed', async (_, sell) => {
  await Hall.create({ seats: seats() });
  await unitOfWork(async () => {
    const all = await Seat.findAll();
    const sellAll = async () => {
      for (const seat of all) expect(await sell(seat)).toBe(1);
    };
    expect(await valuesPerSeat(sellAll)).toBeLessThan(10);
    expect(new Set(all.map(({ sold }) => sold))).toEqual(new Set([1]));
  });
});

it('counts every row of a bulk write that changes more than the unit holds', async () => {
  await Hall.create({ seats: seats() });
  await unitOfWork(async () => {
    const last = await Seat.find(COUNT);
    expect([await Seat.query().updateAll({ sold: 2 }, { unfiltered: true }), last.sold]).toEqual([COUNT, 2]);
    expect(await Seat.query().where({ sold: 3 }).deleteAll()).toBe(0);
  });
});
