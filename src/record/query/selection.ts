import { quoteLiteral } from '../../database/sql.js';
import { MappingError } from '../errors.js';
import { descendantsOf } from '../mapping/declarations.js';
import type { Column, Mapping } from '../mapping/mapping.js';
import { familyOf } from '../mapping/navigation.js';
import { Source } from './source.js';

/** One class that a row may be of, with where each of its columns is in the row. */
interface Variant {
  readonly mapping: Mapping;
  readonly positions: readonly number[];
}

/** What to select for a class, which is also all that its subclasses need, and how to read it. */
export class Selection {
  readonly columns: readonly Column[];
  /** The select list. */
  readonly sql: string;
  /** What follows `from`. */
  readonly from: string;
  /** How many values of a row are the selection's. */
  readonly width: number;
  readonly descendantCount: number;
  /** Whether some of the records may have value collections that come with them. */
  readonly hasEagerValues: boolean;
  readonly #mapping: Mapping;
  readonly #variants = new Map<unknown, Variant>();
  readonly #tagPosition: number | undefined;

  constructor(mapping: Mapping) {
    const source = new Source(mapping);
    const family = familyOf(mapping);
    this.#mapping = mapping;
    this.hasEagerValues = family.some(({ valuesFields }) => valuesFields.some(({ lazy }) => !lazy));
    this.descendantCount = family.length - 1;
    this.columns = [...new Set(family.flatMap((member) => member.columns))];
    for (const member of family) {
      const positions = member.columns.map((column) => this.columns.indexOf(column));
      this.#variants.set(member.discriminatorValue, { mapping: member, positions });
    }
    const expressions = this.columns.map((column) => (column.options.lazy ? 'null' : source.column(column)));
    const joined = mapping.inheritance === 'joinedTables' ? family.slice(1) : [];
    this.#tagPosition =
      joined.length > 0 ? expressions.push(classOfRow(source, joined)) - 1 : mapping.discriminator?.index;
    this.sql = expressions.join(', ');
    this.width = expressions.length;
    this.from = source.from() + joined.map(({ table }) => ` left join ${source.joined(table)}`).join('');
  }

  mappingOf(row: readonly unknown[]): Mapping {
    return this.#variantOf(row)?.mapping ?? this.#mapping;
  }

  /** The row as its own class lays it out. */
  project(row: unknown[]): unknown[] {
    const variant = this.#variantOf(row);
    if (variant) return variant.positions.map((position) => row[position]);
    return row.length === this.width ? row : row.slice(0, this.width);
  }

  #variantOf(row: readonly unknown[]): Variant | undefined {
    if (this.#tagPosition === undefined) return undefined;
    const tag = row[this.#tagPosition];
    const variant = this.#variants.get(tag ?? this.#mapping.discriminatorValue);
    if (variant) return variant;
    throw new MappingError(
      `A row of "${this.#mapping.table.name}" is a "${String(tag)}", which is no subclass of ${this.#mapping.name}. ` +
        'Import that class before querying, or give the right one this { discriminatorValue }.',
    );
  }
}

/** With joined tables, a row is of the deepest subclass whose table has its key. */
function classOfRow(source: Source, subclasses: readonly Mapping[]): string {
  const cases = subclasses
    .toReversed()
    .map(
      ({ table, discriminatorValue }) =>
        `when ${source.sameKey(table)} then ${quoteLiteral(discriminatorValue)}`,
    );
  return `case ${cases.join(' ')} end`;
}

const selections = new WeakMap<Mapping, Selection>();

export function selectionOf(mapping: Mapping): Selection {
  let selection = selections.get(mapping);
  // A script may import a subclass after its base has been queried.
  if (selection?.descendantCount !== descendantsOf(mapping.type).length) {
    selections.set(mapping, (selection = new Selection(mapping)));
  }
  return selection;
}
