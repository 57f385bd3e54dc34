import type { Column } from '../record/mapping/mapping.js';
import { humanize } from '../support/naming.js';
import type { Attribute } from './describe-model.js';
import { quote } from './print-code.js';

const HELPERS: Readonly<Record<string, string>> = {
  date: 'formatDate',
  time: 'formatTime',
  datetime: 'formatDateTime',
  decimal: 'formatNumber',
  text: 'paragraphs',
};

/** The template expression that shows an attribute of `record`. Nothing prints as nothing. */
export function printValue(record: string, { path, kind, nullable, column, target }: Attribute): string {
  const value = `${record}.${nullable ? path.replaceAll('.', '?.') : path}`;
  if (kind === 'reference') return `${value}.value${nullable ? '?' : ''}.${target!.naming}`;
  if (kind === 'members') return `${value}.value.map((each) => each.${target!.naming}).join(', ')`;
  if (kind === 'values') return `[...${value}].join(', ')`;
  const { typeName } = column!;
  if (Object.hasOwn(HELPERS, typeName)) return `${HELPERS[typeName]}(${value})`;
  const shown = printPresent(value, column!);
  if (!nullable || shown === value) return shown;
  return `${value} == null ? '' : ${typeName === 'boolean' ? `(${shown})` : shown}`;
}

function printPresent(value: string, { typeName, type }: Column): string {
  if (typeName === 'boolean') return `${value} ? 'Yes' : 'No'`;
  if (typeName === 'binary') return `formatBytes(${value}.length)`;
  if (typeName === 'json') return `JSON.stringify(${value}, null, 2)`;
  const choices = type.choices ?? [];
  if (typeof choices[0] === 'number') {
    const names = choices.map(
      (choice) => `${quote(String(choice))}: ${quote(humanize(type.format(choice)))}`,
    );
    return `({ ${names.join(', ')} })[${value}]`;
  }
  const areWords = choices.length > 0 && choices.every((choice) => /^[a-z]\w*$/.test(String(choice)));
  return areWords ? `humanize(${value})` : value;
}
