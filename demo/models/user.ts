import {
  ActiveRecord,
  Collection,
  CreatedAt,
  Field,
  HasMany,
  hashPassword,
  Model,
  PrimaryKey,
  Property,
  sql,
  ValidateEmail,
  ValidateIsUnique,
  ValidateLength,
  ValidateNonEmpty,
  ValidateRegExp,
  ValidateSameAs,
  verifyPassword,
} from 'railkeep';
import { Link } from './link.js';

@ActiveRecord()
export class User extends Model {
  @PrimaryKey() id!: number;

  @Property('string', { length: 100 })
  @ValidateNonEmpty()
  name!: string;

  @Property('string', { length: 40 })
  @ValidateNonEmpty()
  @ValidateRegExp(/^[\w.-]+$/, {
    message: 'Username may have only the letters A to Z, digits, ".", "-" and "_"',
  })
  @ValidateIsUnique({ ignoreCase: true })
  username!: string;

  @Property('string')
  @ValidateNonEmpty()
  @ValidateEmail()
  email!: string;

  @Property('string', { hidden: true }) passwordHash = '';

  // A @Field is on forms and has rules, but no column.
  @Field('password')
  @ValidateNonEmpty({ on: 'create' })
  @ValidateLength({ min: 8 })
  password?: string;

  @Field('password')
  @ValidateSameAs('password')
  passwordConfirmation?: string;

  @CreatedAt() createdAt!: Date;

  @HasMany(() => Link, 'owner', { cascade: 'delete' }) links!: Collection<Link>;

  /** The user with this name and password, or null. It takes as long whether or not the name exists. */
  static async authenticate(username: string, password: string): Promise<User | null> {
    const user = await User.findOne(sql`lower(username) = lower(${username})`);
    return (await verifyPassword(password, user?.passwordHash)) ? user : null;
  }

  protected override async beforeSave(): Promise<void> {
    if (this.password) this.passwordHash = await hashPassword(this.password);
    this.password = this.passwordConfirmation = undefined;
  }
}
