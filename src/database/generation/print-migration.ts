import type { Call, Step } from './calls.js';

// The layout is the one that oxfmt and Prettier would give, so that formatting the file changes nothing.
const WIDTH = 110;

/** The source of a migration file. */
export function printMigration(
  steps: readonly Step[],
  connection: string,
  notes: readonly string[] = [],
): string {
  const blocks = ["import type { MigrationDatabase } from 'railkeep';"];
  if (notes.length > 0) blocks.push(notes.map((note) => comment(note, '')).join('\n'));
  if (connection !== 'default') blocks.push(`export const database = ${text(connection)};`);
  blocks.push(
    printFunction(
      'up',
      steps.flatMap((step) => step.up ?? []),
    ),
    printFunction('down', steps.flatMap((step) => step.down ?? []).reverse()),
  );
  return `${blocks.join('\n\n')}\n`;
}

function printFunction(name: string, calls: readonly Call[]): string {
  const lines = calls.flatMap((call, index) => [
    ...(call.method === 'createTable' && index > 0 ? [''] : []),
    ...(call.warning === undefined ? [] : [comment(call.warning, '  ')]),
    printCall(call),
  ]);
  const body = lines.length === 0 ? '' : `\n${lines.join('\n')}\n`;
  return `export async function ${name}(db: MigrationDatabase): Promise<void> {${body}}`;
}

function comment(note: string, indent: string): string {
  const lines: string[] = [];
  let line = '';
  for (const word of note.split(/\s+/)) {
    if (line !== '' && `${indent}//${line} ${word}`.length > WIDTH) {
      lines.push(line);
      line = '';
    }
    line += ` ${word}`;
  }
  return [...lines, line].map((each) => `${indent}//${each}`).join('\n');
}

function printCall({ method, args }: Call): string {
  const opening = `  await db.${method}(`;
  const isTable = method === 'createTable';
  const oneLine = `${opening}${args.map(inline).join(', ')});`;
  if (!isTable && oneLine.length <= WIDTH) return oneLine;

  const last = args.at(-1);
  const hugging = `${opening}${args
    .slice(0, -1)
    .map((arg) => `${inline(arg)}, `)
    .join('')}`;
  if (isObject(last) && !isObject(args.at(-2)) && hugging.length < WIDTH)
    return `${hugging}${expanded(last, '  ')});`;

  const lines = args.map((arg, index) =>
    isTable && index === 1 && isObject(arg) ? `    ${expanded(arg, '    ')},` : item('', arg, '    '),
  );
  return `${opening}\n${lines.join('\n')}\n  );`;
}

/** A line that ends in a comma, or several where one is too long. */
function item(prefix: string, value: unknown, indent: string): string {
  const oneLine = `${indent}${prefix}${inline(value)},`;
  return oneLine.length <= WIDTH || !isObject(value)
    ? oneLine
    : `${indent}${prefix}${expanded(value, indent)},`;
}

function expanded(value: object, indent: string): string {
  const inner = `${indent}  `;
  if (Array.isArray(value)) return `[\n${value.map((each) => item('', each, inner)).join('\n')}\n${indent}]`;
  const lines = Object.entries(value).map(([name, each]) => item(`${key(name)}: `, each, inner));
  return `{\n${lines.join('\n')}\n${indent}}`;
}

function inline(value: unknown): string {
  if (typeof value === 'string') return text(value);
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (!isObject(value)) return String(value);
  return `{ ${Object.entries(value)
    .map(([name, each]) => `${key(name)}: ${inline(each)}`)
    .join(', ')} }`;
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function key(name: string): string {
  // Written any other way, this one would set the object's prototype.
  if (name === '__proto__') return "['__proto__']";
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : text(name);
}

/** A string in whichever quotes need no escaping, as SQL is full of two kinds. */
function text(value: string): string {
  const escaped = JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"');
  if (!value.includes("'")) return `'${escaped}'`;
  if (!value.includes('"')) return `"${escaped}"`;
  return `\`${escaped.replace(/`|\$\{/g, '\\$&')}\``;
}
