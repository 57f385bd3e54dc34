import 'reflect-metadata';
import { Column, DataSource, Entity, LessThanOrEqual, PrimaryGeneratedColumn } from 'typeorm';
import { checkItems } from '../shared/items.js';
import { POOL_SIZE } from '../shared/settings.js';

@Entity('items')
class Item {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @Column('text') description!: string;
  @Column() category!: string;
  @Column() quantity!: number;
  @Column('double precision') weight!: number;
  @Column() active!: boolean;
  @Column('timestamptz', { name: 'added_at' }) addedAt!: Date;
}

const source = new DataSource({
  type: 'postgres',
  url: process.env.DATABASE_URL,
  poolSize: POOL_SIZE,
  entities: [Item],
});
const items = (await source.initialize()).getRepository(Item);

export const load = (count: number) =>
  items.find({ where: { id: LessThanOrEqual(count) }, order: { id: 'ASC' } });

export function save(values: Omit<Item, 'id'>[]) {
  checkItems(values);
  return items.save(items.create(values), { chunk: 1000 });
}
