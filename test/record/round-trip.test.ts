import fc from 'fast-check';
import { defineRecord, PrimaryKey, Property, repository } from 'railkeep';
import { afterAll, expect, it } from 'vitest';
import { useModels } from '../support/records.js';

const text = fc.string({ unit: 'grapheme', maxLength: 20 }).filter((each) => !each.includes('\0'));
const instant = fc.date({
  min: new Date('0001-01-01T00:00:00Z'),
  max: new Date('9999-12-31T23:59:59Z'),
  noInvalidDate: true,
});
const json = fc.oneof(
  text,
  fc.integer(),
  fc.boolean(),
  fc.array(fc.option(text)),
  fc.dictionary(fc.stringMatching(/^[a-z]+$/), fc.array(fc.integer()), { noNullPrototype: true }),
);

const TYPES: Record<string, [fc.Arbitrary<unknown>, object?]> = {
  string: [text],
  text: [text],
  uuid: [fc.uuid()],
  integer: [fc.integer()],
  float: [fc.double({ noNaN: true, noDefaultInfinity: true }).filter((each) => !Object.is(each, -0))],
  bigint: [fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })],
  decimal: [fc.stringMatching(/^-?[1-9]\d{0,25}\.\d{4}$/), { precision: 30, scale: 4 }],
  boolean: [fc.boolean()],
  date: [instant.map((each) => each.toISOString().slice(0, 10))],
  time: [instant.map((each) => each.toISOString().slice(11, 19))],
  datetime: [instant],
  json: [json],
  binary: [fc.uint8Array()],
  enum: [fc.constantFrom("it's", 'b\\c'), { values: ["it's", 'b\\c'] }],
};

class Sample {}
const columns = Object.entries(TYPES).map(([name, [, options]]) => [
  name,
  Property(name as any, { ...options, nullable: true }),
]);
defineRecord<any>(Sample, { fields: { id: PrimaryKey(), ...Object.fromEntries(columns) } });
useModels([Sample]);

const zone = process.env.TZ;
afterAll(() => {
  if (zone === undefined) delete process.env.TZ;
  else process.env.TZ = zone;
});

it.each([
  ['Pacific/Kiritimati', -840],
  ['America/Los_Angeles', 480],
])('every type is stored, found, and read back unchanged in %s', async (name, offset) => {
  process.env.TZ = name;
  expect(new Date('2024-01-01').getTimezoneOffset()).toBe(offset);
  const samples = repository<any>(Sample);
  const values = fc.record(
    Object.fromEntries(
      Object.entries(TYPES).map(([type, [value]]) => [type, fc.option(value, { freq: 10 })]),
    ),
  );
  const property = fc.asyncProperty(values, values, async (first, second) => {
    const record = await samples.create(first);
    expect({ ...(await samples.find(record.id)) }).toEqual({ id: record.id, ...first });
    samples.assign(record, second);
    await samples.save(record);
    const found = await samples.findOne({ id: record.id, ...second });
    expect([{ ...found }, samples.hasChanges(found), samples.hasChanges(record)]).toEqual([
      { id: record.id, ...second },
      false,
      false,
    ]);
  });
  await fc.assert(property, { seed: 3, numRuns: 60 });
});
