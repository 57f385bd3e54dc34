import { defineEntity, type InferEntity, MikroORM, p } from '@mikro-orm/postgresql';
import { checkItems } from '../shared/items.js';
import { POOL_SIZE } from '../shared/settings.js';

const Item = defineEntity({
  name: 'Item',
  tableName: 'items',
  properties: {
    id: p.integer().primary(),
    name: p.string(),
    description: p.text(),
    category: p.string(),
    quantity: p.integer(),
    weight: p.double(),
    active: p.boolean(),
    addedAt: p.datetime(),
  },
});

const orm = await MikroORM.init({
  clientUrl: process.env.DATABASE_URL,
  pool: { max: POOL_SIZE },
  entities: [Item],
});

export const load = (count: number) =>
  orm.em.fork().find(Item, { id: { $lte: count } }, { orderBy: { id: 'asc' } });

export async function save(values: Omit<InferEntity<typeof Item>, 'id'>[]) {
  checkItems(values);
  const manager = orm.em.fork();
  const items = values.map((each) => manager.create(Item, each));
  await manager.flush();
  return items;
}
