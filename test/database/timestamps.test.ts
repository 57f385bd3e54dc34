import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatTimestamp } from '../../src/database/drivers/timestamps.js';

test('a date from the year 1 to 9999 is written as toISOString writes it', () => {
  const dates = fc.date({ min: new Date('0001-01-01Z'), max: new Date('9999-12-31Z'), noInvalidDate: true });
  fc.assert(
    fc.property(dates, (date) => {
      expect(formatTimestamp(date)).toBe(date.toISOString());
    }),
    { seed: 8, numRuns: 2000 },
  );
});
