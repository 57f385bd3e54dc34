import {
  ActiveRecord,
  CreatedAt,
  Field,
  hashPassword,
  Model,
  PrimaryKey,
  Property,
  sql,
  UpdatedAt,
  ValidateEmail,
  ValidateIsUnique,
  ValidateLength,
  ValidateNonEmpty,
  verifyPassword,
} from 'railkeep';

export const PASSWORD_LENGTH = { min: 10, max: 200 };

@ActiveRecord()
export class User extends Model {
  @PrimaryKey() id!: number;

  @Property('string', { length: 100 })
  @ValidateNonEmpty()
  name!: string;

  @Property('string')
  @ValidateNonEmpty()
  @ValidateEmail()
  @ValidateIsUnique({ ignoreCase: true })
  email!: string;

  @Property('string', { hidden: true })
  passwordHash = '';

  /** Has no column: saving turns it into `passwordHash`. */
  @Field('password')
  @ValidateNonEmpty({ on: 'create' })
  @ValidateLength(PASSWORD_LENGTH)
  password?: string;

  @CreatedAt() createdAt!: Date;
  @UpdatedAt() updatedAt!: Date;

  static findByEmail(email: string): Promise<User | null> {
    return User.findOne(sql`lower(email) = lower(${email})`);
  }

  /** The user with this address and password, or null. It takes as long whether or not the address is known. */
  static async authenticate(email: string, password: string): Promise<User | null> {
    const user = await User.findByEmail(email);
    return (await verifyPassword(password, user?.passwordHash)) ? user : null;
  }

  protected async beforeSave(): Promise<void> {
    if (this.password) this.passwordHash = await hashPassword(this.password);
    this.password = undefined;
  }
}
