import { lte, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { boolean, doublePrecision, integer, pgTable, text, timestamp, varchar } from 'drizzle-orm/pg-core';
import { checkItems, inBatches } from '../shared/items.js';
import { POOL_SIZE } from '../shared/settings.js';

const items = pgTable('items', {
  id: integer().primaryKey().generatedByDefaultAsIdentity(),
  name: varchar({ length: 100 }).notNull(),
  description: text().notNull(),
  category: varchar({ length: 20 }).notNull(),
  quantity: integer().notNull(),
  weight: doublePrecision().notNull(),
  active: boolean().notNull(),
  addedAt: timestamp('added_at', { withTimezone: true }).notNull(),
});

const db = drizzle({ connection: { connectionString: process.env.DATABASE_URL, max: POOL_SIZE } });
const firstItems = db
  .select()
  .from(items)
  .where(lte(items.id, sql.placeholder('count')))
  .orderBy(items.id)
  .prepare('items');

export const load = (count: number) => firstItems.execute({ count });

export function save(values: (typeof items.$inferInsert)[]) {
  checkItems(values);
  return db.transaction(async (transaction) => {
    const saved = [];
    for (const batch of inBatches(values)) {
      saved.push(...(await transaction.insert(items).values(batch).returning({ id: items.id })));
    }
    return saved;
  });
}
