import type { Column } from '../../record/mapping/mapping.js';
import { quote } from '../../scaffold/print-code.js';
import { humanize } from '../../support/naming.js';

/** Code for values of one column. */
export interface Sample {
  /** The factory's nth value. */
  readonly made: string;
  /** What a test types into the form, and what is then stored. */
  readonly typed: string;
  readonly stored: string;
}

const same = (made: string, typed: string): Sample => ({ made, typed, stored: typed });
const DAY = 'new Date(Date.UTC(2030, 0, n))';

function text({ property, options: { length = 255 } }: Column): Sample {
  const label = humanize(property.split('.').at(-1)!);
  if (length < Math.max(label.length + 8, 24)) return same('String(n)', quote('Sample'.slice(0, length)));
  if (/email$/i.test(property)) return same('`person${n}@example.com`', "'someone@example.com'");
  if (/url$/i.test(property)) return same('`https://example.com/${n}`', "'https://example.com/new'");
  return same(`\`${label} \${n}\``, quote(`Another ${label.toLowerCase()}`));
}

function decimal({ options: { precision, scale = 0 } }: Column): Sample {
  if (precision === undefined) return same('`${n}.50`', "'12.75'");
  if (precision === scale) return same("'0'", quote((0.5).toFixed(scale)));
  const made = precision - scale > 2 ? 'String(n)' : `String(n % ${10 ** (precision - scale)})`;
  return same(made, quote(scale === 0 ? '7' : `7.${'5'.padEnd(scale, '0')}`));
}

function choice({ type }: Column): Sample {
  const code = (value: unknown): string => (typeof value === 'string' ? quote(value) : String(value));
  const last = type.choices!.at(-1);
  return { made: code(type.choices![0]), typed: quote(type.format(last)), stored: code(last) };
}

/** By value type. */
export const SAMPLES: Readonly<Record<string, (column: Column) => Sample>> = {
  string: text,
  text,
  uuid: () => same('crypto.randomUUID()', "'7b1f6c0e-3c55-4d0a-9d43-0c8f4e2a6b19'"),
  integer: () => same('n', '4200'),
  bigint: () => same('BigInt(n)', '9007199254740993n'),
  float: () => same('n + 0.5', '2.25'),
  decimal,
  boolean: () => ({ made: 'false', typed: "'true'", stored: 'true' }),
  date: () => same(`${DAY}.toISOString().slice(0, 10)`, "'2029-06-15'"),
  time: () => same('new Date(n * 1000).toISOString().slice(11, 19)', "'14:30:00'"),
  datetime: () => ({ made: DAY, typed: "'2029-06-15T14:30Z'", stored: "new Date('2029-06-15T14:30Z')" }),
  json: () => ({ made: '{ n }', typed: `'{ "size": 3 }'`, stored: '{ size: 3 }' }),
  binary: () => ({
    made: 'new Uint8Array([n])',
    typed: "new File(['abc'], 'sample.txt')",
    stored: 'expect.objectContaining({ length: 3 })',
  }),
  enum: choice,
};

/** None for a type of the application's own. */
export function sampleOf(column: Column): Sample | undefined {
  const sample = Object.hasOwn(SAMPLES, column.typeName) ? SAMPLES[column.typeName]!(column) : undefined;
  // A checkbox is ticked, where a select is given its choice.
  return column.typeName === 'boolean' && !column.nullable ? { ...sample!, typed: 'true' } : sample;
}
