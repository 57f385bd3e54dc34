import { Application } from '@adonisjs/core/app';
import { Emitter } from '@adonisjs/core/events';
import { Logger } from '@adonisjs/core/logger';
import { Database } from '@adonisjs/lucid/database';
import { BaseModel, column } from '@adonisjs/lucid/orm';
import config from '../adonis/config/database.js';
import { checkItems } from '../shared/items.js';

const app = new Application(new URL('./', import.meta.url), { environment: 'console' });
BaseModel.useAdapter(new Database(config, new Logger({ enabled: false }), new Emitter(app)).modelAdapter());

class Item extends BaseModel {
  @column({ isPrimary: true }) declare id: number;
  @column() declare name: string;
  @column() declare description: string;
  @column() declare category: string;
  @column() declare quantity: number;
  @column() declare weight: number;
  @column() declare active: boolean;
  // A Date, as the others give. @column.dateTime() would add the cost of Luxon.
  @column() declare addedAt: Date;
}

export const load = (count: number) => Item.query().where('id', '<=', count).orderBy('id').exec();

export function save(values: Partial<Item>[]) {
  checkItems(values);
  return Item.createMany(values);
}
