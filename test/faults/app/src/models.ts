import { ActiveRecord, Model, PrimaryKey, Property, ValidateIsUnique, Version } from 'railkeep';

/** One of the rows that a request writes together. */
@ActiveRecord()
export class Entry extends Model {
  @PrimaryKey() id!: number;
  @Property('string') batch!: string;
  @Property('integer') part!: number;
}

@ActiveRecord()
export class Member extends Model {
  @PrimaryKey() id!: number;
  @Property('string') @ValidateIsUnique() name!: string;
  @Version() version!: number;
}
