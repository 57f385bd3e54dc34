import { ActiveRecord, Model, PrimaryKey, Property, StaleRecordError, UpdatedAt, Version } from 'railkeep';
import { beforeAll, expect, it } from 'vitest';
import { failureOf, rowsOf, sqlOf, useModels } from '../support/records.js';

// Also the name of one of PostgreSQL's own types.
@ActiveRecord({ table: 'line' })
class Line extends Model {
  @PrimaryKey() id!: number;
  @Property('text', { nullable: true }) note: string | null = null;
  @Property('string') mood = 'ok';
  @Property('integer', { unique: true, nullable: true }) position: number | null = null;
  @Property('decimal', { precision: 6, scale: 2 }) price = '1';
  @Property('decimal', { formula: 'price * 2' }) readonly double!: string;
  @Property('json') data: unknown = [1, { a: '"' }];
  @Property('binary') bytes: Uint8Array = new Uint8Array([0, 92, 255]);
  @Version() version!: number;
  @UpdatedAt() updatedAt!: Date;
}

useModels([Line]);
beforeAll(async () => {
  // A legacy table's real types may differ from the model's.
  await rowsOf("create type mood as enum ('ok', 'sad')");
  await rowsOf('alter table line alter mood type mood using mood::mood, alter note type varchar(12)');
});

const NOTES = ['NULL', null, '', ' a ', '{a,b}', '"quoted"', 'back\\slash', "it's", '😀\n', ','];
const stored = async () => (await Line.query().orderBy('id').all()).map((line) => line.toJSON());

async function create() {
  const lines = NOTES.map((note, position) => Line.build({ note, position }));
  await Line.saveAll(lines);
  return lines;
}

it('inserts many rows with every value as it was', async () => {
  const lines = await create();
  expect(lines.map((line) => line.note)).toEqual(NOTES);
  expect(await stored()).toEqual(lines.map((line) => line.toJSON()));
});

it('refuses, and does not cut, text that the real column cannot hold', async () => {
  const error = await failureOf(Line.insertAll(NOTES.map(() => ({ note: 'thirteen long' }))));
  expect(error.sqlState).toBe('22001');
});

it('splits rows of which only some have a key, to stay within the limit on parameters', async () => {
  const rows = Array.from({ length: 4000 }, (_, n) => (n % 2 ? { id: -n } : {}));
  expect(await sqlOf(() => Line.insertAll(rows))).toHaveLength(2);
  expect(await Line.count()).toBe(4000);
});

it('updates rows that changed alike in one statement', async () => {
  const lines = await create();
  lines.forEach((line, n) =>
    line.assign({ note: NOTES.at(n - 1), price: `${n}.5`, mood: 'sad', data: { n } }),
  );
  expect(await sqlOf(() => Line.saveAll(lines.toReversed()))).toHaveLength(1);
  expect([lines[3]!.price, lines[3]!.double, lines[3]!.version, lines[3]!.hasChanges]).toEqual([
    '3.50',
    '7.00',
    2,
    false,
  ]);
  expect(await stored()).toEqual(lines.map((line) => line.toJSON()));
});

it('names the stale one among them, and writes none', async () => {
  const lines = await create();
  await (await Line.find(4)).update({ note: 'first' });
  for (const line of lines) line.price = '9';
  const error = await failureOf(Line.saveAll(lines));
  expect([error.constructor, error.record, lines[0]!.version]).toEqual([StaleRecordError, lines[3], 1]);
  expect(await Line.count({ price: '9' })).toBe(0);
});

it('passes unique values on in the order given', async () => {
  const lines = await create();
  for (const line of lines) line.position!++;
  await Line.saveAll(lines.toReversed());
  expect(await Line.query().minimum('position')).toBe(1);
});

it('sees a date that was changed in place after a save', async () => {
  const line = await Line.create();
  await line.update({ note: 'again' });
  line.updatedAt.setFullYear(2001);
  expect(Object.keys(line.pendingChanges)).toEqual(['updatedAt']);
});
