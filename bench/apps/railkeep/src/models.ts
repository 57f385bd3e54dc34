import {
  ActiveRecord,
  BelongsTo,
  type Collection,
  HasAndBelongsToMany,
  Model,
  PrimaryKey,
  Property,
  type Ref,
  ValidateNonEmpty,
  ValidateRange,
  ValidateRegExp,
} from 'railkeep';

@ActiveRecord()
export class Fortune extends Model {
  @PrimaryKey() id!: number;
  @Property('string') message!: string;
}

@ActiveRecord()
export class User extends Model {
  @PrimaryKey() id!: number;
  @Property('string') username!: string;
}

@ActiveRecord()
export class Tag extends Model {
  @PrimaryKey() id!: number;
  @Property('string') name!: string;
}

@ActiveRecord()
export class Link extends Model {
  @PrimaryKey() id!: number;
  @Property('string', { length: 200 }) @ValidateNonEmpty() title!: string;
  @Property('string') @ValidateNonEmpty() @ValidateRegExp(/^https?:\/\/\S+$/) url!: string;
  @Property('text') notes!: string;
  @BelongsTo(() => User) owner!: Ref<User>;
  @HasAndBelongsToMany(() => Tag) tags!: Collection<Tag>;
}

@ActiveRecord()
export class Item extends Model {
  @PrimaryKey() id!: number;
  @Property('string', { length: 100 }) @ValidateNonEmpty() name!: string;
  @Property('text') description!: string;
  @Property('string', { length: 20 }) category!: string;
  @Property('integer') @ValidateRange({ min: 0, max: 1000 }) quantity!: number;
  @Property('float') weight!: number;
  @Property('boolean') active!: boolean;
  @Property('datetime') addedAt!: Date;
}
