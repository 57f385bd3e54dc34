import { SESSION_TABLE } from '../database/schema/read-schema.js';
import type { Column, Field } from '../record/mapping/mapping.js';
import { mappingOf } from '../record/mapping/registry.js';
import type { AbstractClass } from '../support/types.js';

const SECRET =
  /passw(?:or)?d|passphrase|secret|token|csrf|signature|(?:api|private)[-_]?key|card[-_]?number/i;

/** Tells which fields and statements hold what must not be shown: by their names, and by `hidden: true`. */
export class SecretNames {
  readonly #properties = new Set<string>();
  /** Columns and tables. */
  readonly #stored = new Set([SESSION_TABLE]);

  constructor(models: readonly AbstractClass[]) {
    for (const model of models) this.#learn(mappingOf(model).fields.values());
  }

  /** Takes a property, or a form's path such as `user.password` or `user[pin]`. */
  has(name: string): boolean {
    return SECRET.test(name) || name.split(/[.[\]]/).some((step) => this.#properties.has(step));
  }

  /** Whether a statement may give such a column a value, or compare it with one. */
  areIn(sql: string): boolean {
    // The columns that it only reads have no parameters.
    const rest = sql.replace(/^\s*select\b[^$]*?\bfrom\b/i, '').replace(/\breturning\b[^$]*$/i, '');
    const words = [...(rest.match(/\w+/g) ?? []), ...(rest.match(/(?<=")[^"]+(?=")/g) ?? [])];
    return SECRET.test(rest) || words.some((word) => this.#stored.has(word));
  }

  #learn(fields: Iterable<Field>): void {
    for (const field of fields) {
      if (field.kind === 'value' && field.column.options.hidden) this.#hide(field.name, [field.column]);
      if (field.kind === 'values' && field.hidden) this.#hide(field.name, [field.table]);
      if (field.kind !== 'embedded') continue;
      if (field.hidden) this.#hide(field.name, field.columns);
      else this.#learn(field.fields.values());
    }
  }

  #hide(property: string, stored: readonly Pick<Column, 'name'>[]): void {
    this.#properties.add(property);
    for (const { name } of stored) this.#stored.add(name);
  }
}
