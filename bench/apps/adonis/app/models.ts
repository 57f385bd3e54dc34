import { BaseModel, belongsTo, column, manyToMany } from '@adonisjs/lucid/orm';
import type { BelongsTo, ManyToMany } from '@adonisjs/lucid/types/relations';

export class Fortune extends BaseModel {
  @column({ isPrimary: true }) declare id: number;
  @column() declare message: string;
}

export class User extends BaseModel {
  @column({ isPrimary: true }) declare id: number;
  @column() declare username: string;
}

export class Tag extends BaseModel {
  @column({ isPrimary: true }) declare id: number;
  @column() declare name: string;
}

export class Link extends BaseModel {
  @column({ isPrimary: true }) declare id: number;
  @column() declare title: string;
  @column() declare url: string;
  @column() declare notes: string;
  @column() declare ownerId: number;
  @belongsTo(() => User, { foreignKey: 'ownerId' }) declare owner: BelongsTo<typeof User>;
  @manyToMany(() => Tag, { pivotTable: 'links_tags' }) declare tags: ManyToMany<typeof Tag>;
}
