import { ActiveRecord, Model, PrimaryKey, Property, Searchable } from 'railkeep';

export const LONGEST_TAG = 30;

@ActiveRecord()
export class Tag extends Model {
  @PrimaryKey() id!: number;

  @Property('string', { length: LONGEST_TAG, unique: true })
  @Searchable({ match: 'exact' })
  name!: string;

  /** The tags with these names. Missing ones are created, safely even if two requests do so at once. */
  static async named(names: string[]): Promise<Tag[]> {
    // Sorted, so that two such requests take their locks in the same order.
    const rows = names.toSorted().map((name) => ({ name }));
    await Tag.upsertAll(rows, { on: ['name'], update: [] });
    return Tag.findAll({ name: names });
  }
}
