import { snakeCase } from '../../support/naming.js';
import type { AbstractClass } from '../../support/types.js';
import { type Declaration, membersOf } from './declarations.js';
import type { Typed } from './mapping.js';
import { Site } from './site.js';

/** One column of a key, as much of it as a column that refers to it needs. */
export interface KeyPart extends Typed {
  readonly name: string;
  /** What the referring column's name ends in. */
  readonly suffix: string;
}

export function isKeyDeclaration(declaration: Declaration): boolean {
  return declaration.kind === 'key' || (declaration.kind === 'belongsTo' && !!declaration.options.primaryKey);
}

/** The conventional columns of a reference: `owner_id`, or `line_order_id` and `line_number`. */
export function referringNames(prefix: string, key: readonly KeyPart[]): string[] {
  return key.map((part) => `${snakeCase(prefix)}_${key.length === 1 ? 'id' : part.suffix}`);
}

/** Reads a class's key from its declarations alone, so that classes can refer to each other. */
export function keyShapeOf(type: AbstractClass, visiting: readonly AbstractClass[] = []): KeyPart[] {
  const parts: KeyPart[] = [];
  for (const [property, declaration] of membersOf(type).fields) {
    const site = new Site(type, property);
    if (declaration.kind === 'key') {
      const name = declaration.options.column ?? snakeCase(property);
      parts.push({ ...site.typed(declaration.typeName, declaration.options), name, suffix: snakeCase(name) });
    } else if (declaration.kind === 'belongsTo' && declaration.options.primaryKey) {
      if (visiting.includes(type)) site.fail('makes the key depend on itself. Remove { primaryKey: true }.');
      const target = keyShapeOf(site.mapped(site.resolve(declaration.target)), [...visiting, type]);
      const names = site.columnNames(declaration.options.column, referringNames(property, target));
      parts.push(...target.map((part, at) => ({ ...part, name: names[at]!, suffix: snakeCase(names[at]!) })));
    }
  }
  if (parts.length === 0) new Site(type, 'id').fail('is missing. Add `@PrimaryKey() id!: number`.');
  return parts;
}
