import type { ForeignKeyDefinition, TableDefinition } from '../../database/schema/definitions.js';
import { findColumn } from '../../database/schema/shapes.js';
import { camelCase, plural, snakeCase } from '../../support/naming.js';
import { indexesOn } from './add-column.js';
import type { ModelDraft } from './model-draft.js';
import { decorator, quote } from './print-value.js';

/** A foreign key that points at the whole key of a model. */
export interface Reference {
  readonly target: ModelDraft;
  /** In the order of the target's key. */
  readonly columns: readonly string[];
  readonly onDelete: ForeignKeyDefinition['onDelete'];
}

/** The foreign keys that can be relations. A column can serve only one. */
export function referencesOf(table: TableDefinition, models: readonly ModelDraft[]): Reference[] {
  const found: Reference[] = [];
  for (const { columns, references, onDelete } of table.foreignKeys) {
    const target = models.find(
      (each) => each.table.name === references.table && each.table.schema === references.schema,
    );
    const key = target?.table.primaryKey ?? [];
    if (target === undefined || String(key.toSorted()) !== String(references.columns.toSorted())) continue;
    const definitions = columns.map((name) => findColumn(table, name)!);
    const inKey = columns.some((name) => table.primaryKey.includes(name));
    const isPlain = definitions.every(({ nullable, generated, identity }) => {
      return (
        nullable === definitions[0]!.nullable &&
        !generated &&
        !identity &&
        (nullable || onDelete !== 'set null')
      );
    });
    const isShared = found.some((other) => other.columns.some((name) => columns.includes(name)));
    if (!isPlain || isShared || (inKey && (columns.length > 1 || target.table === table))) continue;
    found.push({ target, onDelete, columns: key.map((name) => columns[references.columns.indexOf(name)]!) });
  }
  return found;
}

const oneOrMany = (columns: readonly string[]): string | readonly string[] =>
  columns.length === 1 ? columns[0]! : columns;

/** `author_id` gives `author`. */
function roleOf({ columns, target }: Reference): string {
  const role = snakeCase(columns[0]!).replace(/(?:^|_)(?:id|fk|code|key)$/, '');
  return columns.length > 1 || role === '' ? target.name : role;
}

/** Adds the belongs-to, and gives the function that adds its other side once every column has its name. */
export function addReference(model: ModelDraft, reference: Reference, hasSibling: boolean): () => void {
  const { target, columns, onDelete } = reference;
  const { table } = model;
  const name = model.claim(roleOf(reference));
  if (columns.length === 1) model.properties.set(columns[0]!, name);
  const { nullable } = findColumn(table, columns[0]!)!;
  const isUnique = indexesOn(table, columns).some((index) => index.unique && !index.lowerCase?.length);
  const isConventional =
    String(columns) === `${snakeCase(name)}_id` && String(target.table.primaryKey) === 'id';
  const options = {
    column: isConventional ? undefined : oneOrMany(columns),
    primaryKey: table.primaryKey.includes(columns[0]!) || undefined,
    nullable: nullable || undefined,
    unique: isUnique || undefined,
    onDelete: onDelete === 'no action' ? undefined : onDelete,
  };
  const type = `Ref<${target.name}${nullable ? ' | null' : ''}>`;
  model.add([decorator('BelongsTo', [model.refer(target)], options)], name, type);

  return () => {
    const isOne = isUnique || String(table.primaryKey) === String(columns);
    const noun = isOne ? model.name : plural(model.name);
    const inverse = target.claim(hasSibling || target === model ? `${noun} as ${name}` : noun);
    const declaration = decorator(isOne ? 'HasOne' : 'HasMany', [target.refer(model), quote(name)]);
    target.add([declaration], inverse, isOne ? `Ref<${model.name} | null>` : `Collection<${model.name}>`);
  };
}

/** The two ends of a table that holds nothing but links between models of its own schema. */
export function endsOf(
  table: TableDefinition,
  models: readonly ModelDraft[],
): [Reference, Reference] | undefined {
  const [first, second, ...more] = referencesOf(table, models);
  if (first === undefined || second === undefined || more.length > 0) return undefined;
  const isPure = first.columns.length + second.columns.length === table.columns.length;
  const isLocal = [first, second].every(({ target }) => target.table.schema === table.schema);
  if (!isPure || !isLocal) return undefined;
  return first.columns.includes(table.columns[0]!.name) ? [first, second] : [second, first];
}

export function addManyToMany(table: TableDefinition, [own, other]: [Reference, Reference]): void {
  const add = (from: Reference, to: Reference, options: Record<string, unknown>): string => {
    const name = from.target.claim(
      plural(camelCase(from.target === to.target ? roleOf(to) : to.target.name)),
    );
    const declaration = decorator('HasAndBelongsToMany', [from.target.refer(to.target)], options);
    from.target.add([declaration], name, `Collection<${to.target.name}>`);
    return name;
  };
  const columnOption = ({ columns, target }: Reference): unknown => {
    const isConventional =
      String(columns) === `${snakeCase(target.name)}_id` && String(target.table.primaryKey) === 'id';
    return isConventional && own.target !== other.target ? undefined : oneOrMany(columns);
  };
  const names = [own.target.table.name, other.target.table.name];
  const isConventional = own.target !== other.target && table.name === names.sort().join('_');
  const inverseOf = add(own, other, {
    table: isConventional ? undefined : table.name,
    ownerColumn: columnOption(own),
    targetColumn: columnOption(other),
  });
  add(other, own, { inverseOf });
}
