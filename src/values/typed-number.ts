import type { Conventions } from '../i18n/conventions.js';
import type { Locale } from '../i18n/locale.js';
import { hasSeparators } from './numerals.js';
import type { Parsed, ValueType } from './value-type.js';

const PLAIN = /^[+-]?\d*\.?\d*$/;
const IN_THREES = /^[+-]?[1-9]\d{0,2}(\D)\d{3}(?:\1\d{3})*$/;
const IN_PAIRS = /^[+-]?[1-9]\d?(,)(?:\d\d,)+\d{3}$/;
// Spaces and apostrophes group digits wherever they are used at all.
const GROUPING = { '.': ", '’", ',': ". '’" };

/** The number in plain notation, if the text is one by these conventions. */
function reading(text: string, { decimal, groupsInPairs }: Conventions): string | undefined {
  const [whole = '', fraction, ...more] = text.split(decimal);
  if (more.length > 0 || !/^\d*$/.test(fraction ?? '')) return undefined;
  const decimals = fraction === undefined ? '' : `.${fraction}`;
  if (/^[+-]?\d*$/.test(whole)) return whole + decimals;
  const separator = (IN_THREES.exec(whole) ?? (groupsInPairs ? IN_PAIRS.exec(whole) : null))?.[1];
  if (separator === undefined || !GROUPING[decimal].includes(separator)) return undefined;
  return whole.replaceAll(separator, '') + decimals;
}

/** Reads tidied text as a number of the locale. Text with two meanings is refused, and never guessed at. */
export function readTypedNumber(type: ValueType, text: string, { conventions }: Locale): Parsed<unknown> {
  const [{ decimal }] = conventions;
  const direct = type.parse(text);
  if (!hasSeparators(text) || (decimal === '.' && 'value' in direct)) return direct;

  const texts = conventions.flatMap((each) => reading(text, each) ?? []);
  // A number control posts plain notation in every locale.
  const readings = [...new Set(PLAIN.test(text) ? [...texts, text] : texts)];
  const fitting = readings.filter((each) => 'value' in type.parse(each));
  if (fitting.length > 1) return { problem: ambiguity(fitting, decimal) };
  const [only] = [...fitting, ...readings];
  if (only !== undefined) return type.parse(only);
  if (type.input?.step === '1') return { problem: 'must be a whole number' };
  return { problem: `must be a number written like ${decimal === '.' ? '1,234.5' : '1.234,5'}` };
}

function ambiguity(readings: readonly string[], decimal: string): string {
  const [first, second] = readings.map((each) => each.replace('.', decimal));
  return `could mean ${first} or ${second}; write the one that you mean`;
}
