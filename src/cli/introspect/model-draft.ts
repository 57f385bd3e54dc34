import type { TableDefinition } from '../../database/schema/definitions.js';
import { Model } from '../../record/model.js';
import { camelCase, kebabCase } from '../../support/naming.js';
import type { ColumnType } from './column-types.js';

/** One field of a model that is being written. */
export interface Member {
  readonly decorators: readonly string[];
  readonly name: string;
  readonly type: string;
}

// Besides Model's own members: its hooks, and what would make a record look like a promise.
const RESERVED = /^(?:then|(?:before|after)(?:Validate|Save|Create|Update|Delete|Load|Commit))$/;

export const fileNameOf = (className: string): string => `${kebabCase(className)}.ts`;

/** `name`, or else the first of `name2`, `name3` and so on that is free. */
export function firstFree(name: string, isTaken: (name: string) => boolean): string {
  let candidate = name;
  for (let count = 2; isTaken(candidate); count++) candidate = `${name}${count}`;
  return candidate;
}

/** A model for one table, as it is being put together. */
export class ModelDraft {
  readonly name: string;
  readonly table: TableDefinition;
  /** Of the columns that can be mapped. */
  readonly types: ReadonlyMap<string, ColumnType>;
  /** A string is a comment. */
  readonly members: (Member | string)[] = [];
  /** The property of each column that has one to itself. */
  readonly properties = new Map<string, string>();
  /** The names that it imports from 'railkeep'. */
  readonly imports = new Set(['ActiveRecord', 'Model']);
  readonly related = new Set<ModelDraft>();
  readonly #taken = new Set<string>();

  constructor(name: string, table: TableDefinition, types: ReadonlyMap<string, ColumnType>) {
    this.name = name;
    this.table = table;
    this.types = types;
  }

  /** A property name that is free, as near to `wanted` as can be. */
  claim(wanted: string): string {
    let name = camelCase(wanted);
    if (!/^\p{L}/u.test(name)) name = `column${name}`;
    if (name in Model.prototype || RESERVED.test(name)) name = `${name}Value`;
    name = firstFree(name, (each) => this.#taken.has(each));
    this.#taken.add(name);
    return name;
  }

  add(decorators: readonly string[], name: string, type: string): void {
    for (const each of decorators) this.imports.add(/\w+/.exec(each)![0]);
    const railkeepType = /^(?:NonNullable<)?(Ref|Collection|JsonValue)\b/.exec(type)?.[1];
    if (railkeepType !== undefined) this.imports.add(`type ${railkeepType}`);
    this.members.push({ decorators, name, type });
  }

  /** How a decorator names another model. */
  refer(other: ModelDraft): string {
    if (other !== this) this.related.add(other);
    return `() => ${other.name}`;
  }
}
