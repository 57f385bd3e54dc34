import { checkItems, inBatches } from '../shared/items.js';
import { prepare, transaction } from './database.js';

const firstItems = prepare(
  'items',
  `select id, name, description, category, quantity, weight, active, added_at as "addedAt"
   from items where id <= $1 order by id`,
);

export const load = (count) => firstItems([count]);

export function save(items) {
  checkItems(items);
  return transaction(async (client) => {
    const saved = [];
    for (const batch of inBatches(items)) {
      const values = [];
      const rows = batch.map(({ name, description, category, quantity, weight, active, addedAt }) => {
        const row = [name, description, category, quantity, weight, active, addedAt];
        return `(${row.map((value) => `$${values.push(value)}`).join(',')})`;
      });
      const insert = prepare(
        `insert ${batch.length}`,
        `insert into items (name, description, category, quantity, weight, active, added_at)
         values ${rows.join(',')} returning id`,
      );
      saved.push(...(await insert(values, client)));
    }
    return saved;
  });
}
