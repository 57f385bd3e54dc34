import { ActiveRecord, Model, PrimaryKey, Property, unitOfWork, UnitOfWorkError } from 'railkeep';
import { expect, it } from 'vitest';
import { failureOf, rowsOf, signal, useModels } from '../support/records.js';

@ActiveRecord()
class Counter extends Model {
  @PrimaryKey() id!: number;
  @Property('integer') value = 0;
  before?: () => unknown;
  after?: () => unknown;

  protected override beforeUpdate() {
    return this.before?.();
  }

  protected override afterUpdate() {
    return this.after?.();
  }
}

useModels([Counter]);

const pair = async () => [await Counter.create(), await Counter.create()] as const;
const values = async () => (await rowsOf('select value from counters order by id')).flat();

it('saves a record at once with another whose hook saves it too', async () => {
  const [line, total] = await pair();
  line.after = () => total.update({ value: total.value + 1 });
  await unitOfWork(() => Promise.all([line.update({ value: 1 }), total.update({ value: 10 })]));
  expect(await values()).toEqual([1, 11]);
});

it('lets a nested unit that has written save a record that a sibling is waiting to save', async () => {
  const [own, shared] = await pair();
  const written = signal();
  const first = async () => {
    await own.update({ value: 1 });
    written.fire();
    await Counter.count();
    await shared.save();
  };
  await unitOfWork(() =>
    Promise.all([unitOfWork(first), written.fired.then(() => shared.update({ value: 2 }))]),
  );
  expect(await values()).toEqual([1, 2]);
});

it("fails one of two saves whose hooks wait for each other's record", async () => {
  const [a, b] = await pair();
  a.before = () => ((a.before = undefined), b.save());
  b.before = () => ((b.before = undefined), a.save());
  const outcomes = await Promise.allSettled([a.update({ value: 1 }), b.update({ value: 2 })]);
  expect(outcomes.filter(({ status }) => status === 'rejected')).toEqual([
    { status: 'rejected', reason: expect.any(UnitOfWorkError) },
  ]);
});

it('refuses an independent unit that saves the record whose hook it is in', async () => {
  const [counter] = await pair();
  counter.before = () => unitOfWork(() => counter.save(), { independent: true });
  expect((await failureOf(counter.update({ value: 1 }))).message).toContain('waiting for this save');
});
