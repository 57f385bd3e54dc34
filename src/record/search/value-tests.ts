import { escapeLike, sql } from '../../database/fragments.js';
import { resolveValueType } from '../../values/registry.js';
import type { SearchDeclaration } from '../mapping/declarations.js';
import type { Typed } from '../mapping/mapping.js';
import { comparisonFor, isText, type Test } from '../query/comparisons.js';
import type { Term } from './terms.js';

type Match = SearchDeclaration['match'];

const DAY_MS = 86_400_000;
const NUMBERS = new Set(['integer', 'bigint']);
const BOUNDS = { contains: ['%', '%'], startsWith: ['', '%'], endsWith: ['%', ''], exact: ['', ''] } as const;

/** How a term tests a value of one type; undefined where it means nothing for that type. Never negated. */
export function testFor(typed: Typed, match: Match, term: Term): Test | undefined {
  const operator = /^[<>]/.test(term.operator) ? term.operator : '=';
  if (isText(typed.typeName) && operator === '=')
    return textTest(term.operator.endsWith('=') ? 'exact' : match, term);
  // A bare "no" or "1" is a word to look for, not a question about every flag.
  if (term.text === '' || (typed.typeName === 'boolean' && term.field === undefined)) return undefined;
  if (typed.typeName === 'json' || typed.typeName === 'binary') return undefined;
  const day = typed.typeName === 'datetime' ? resolveValueType('date').parse(term.text) : undefined;
  if (day && 'value' in day) return dayTest(operator, new Date(`${String(day.value)}T00:00:00Z`));
  const parsed = typed.operandType.parse(term.text);
  if ('value' in parsed) return comparisonFor(operator)(typed, parsed.value, term.whole);
  const number =
    NUMBERS.has(typed.typeName) && operator !== '=' ? resolveValueType('decimal').parse(term.text) : parsed;
  return 'value' in number
    ? (value) => sql`${value} ${sql.raw(operator)} ${number.value}::numeric`
    : undefined;
}

function textTest(match: Match, { text, quoted }: Term): Test {
  const [before, after] = BOUNDS[match];
  const isGlob = !quoted && text.includes('*');
  const pattern = isGlob ? escapeLike(text).replace(/\*+/g, '%') : before + escapeLike(text) + after;
  return (value) => sql`${value} ilike ${pattern}`;
}

/** A date stands for the whole of that day. */
function dayTest(operator: string, start: Date): Test {
  const end = new Date(start.getTime() + DAY_MS);
  if (operator === '=') return (value) => sql`(${value} >= ${start} and ${value} < ${end})`;
  const bound = operator === '>' || operator === '<=' ? end : start;
  return (value) => sql`${value} ${sql.raw(operator.startsWith('>') ? '>=' : '<')} ${bound}`;
}
