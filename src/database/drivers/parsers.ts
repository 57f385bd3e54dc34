import { parse as parseArray } from 'postgres-array';
import { parseTimestamp } from './timestamps.js';

export type Parser = (text: string) => unknown;

const asText: Parser = (text) => text;
const asBoolean: Parser = (text) => text === 't';
const asJson: Parser = (text) => JSON.parse(text);
// A copy, because a small Buffer shares its memory with others.
const asBytes: Parser = (text) => new Uint8Array(Buffer.from(text.slice(2), 'hex'));

/** The object ids, which PostgreSQL never changes, of each built-in type and of its array. */
const TYPES: Record<string, [id: number, arrayId: number, parser: Parser]> = {
  bool: [16, 1000, asBoolean],
  bytea: [17, 1001, asBytes],
  char: [18, 1002, asText],
  name: [19, 1003, asText],
  int8: [20, 1016, BigInt],
  int2: [21, 1005, Number],
  int4: [23, 1007, Number],
  text: [25, 1009, asText],
  oid: [26, 1028, Number],
  json: [114, 199, asJson],
  cidr: [650, 651, asText],
  float4: [700, 1021, Number],
  float8: [701, 1022, Number],
  inet: [869, 1041, asText],
  bpchar: [1042, 1014, asText],
  varchar: [1043, 1015, asText],
  date: [1082, 1182, asText],
  time: [1083, 1183, asText],
  timestamp: [1114, 1115, parseTimestamp],
  timestamptz: [1184, 1185, parseTimestamp],
  interval: [1186, 1187, asText],
  timetz: [1266, 1270, asText],
  numeric: [1700, 1231, asText],
  uuid: [2950, 2951, asText],
  jsonb: [3802, 3807, asJson],
};

const PARSERS = new Map<number, Parser>();
for (const [id, arrayId, parser] of Object.values(TYPES)) {
  PARSERS.set(id, parser);
  PARSERS.set(arrayId, (text) => parseArray(text, parser));
}

/** How both drivers read a type. One that is not listed stays as PostgreSQL's text. */
export function parserFor(typeId: number): Parser {
  return PARSERS.get(typeId) ?? asText;
}
