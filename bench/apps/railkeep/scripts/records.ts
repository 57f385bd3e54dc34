import { connect, unitOfWork } from 'railkeep';
import { Item } from '../src/models.js';

await connect({ url: process.env.DATABASE_URL, models: [Item] });

const firstItems = (count: number) => Item.query().where('id', '<=', count).orderBy('id');

export const load = (count: number) => unitOfWork(() => firstItems(count).all());

export const loadReadOnly = (count: number) => unitOfWork(() => firstItems(count).all(), { readOnly: true });

export function save(values: Pick<Item, 'name' | 'quantity'>[]) {
  return unitOfWork(async () => {
    const items = values.map((each) => Item.build(each));
    await Item.saveAll(items);
    return items;
  });
}

export function stream(count: number, visit: (item: Item) => void) {
  return unitOfWork(async () => {
    for await (const item of firstItems(count).stream()) visit(item);
  });
}
