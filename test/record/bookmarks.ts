import {
  ActiveRecord,
  BelongsTo,
  Collection,
  CreatedAt,
  HasAndBelongsToMany,
  HasMany,
  HasManyThrough,
  HasOne,
  Model,
  PrimaryKey,
  Property,
  Ref,
  Searchable,
  UpdatedAt,
  ValidateEmail,
  ValidateIsUnique,
  ValidateNonEmpty,
  Version,
} from 'railkeep';

@ActiveRecord()
export class User extends Model {
  @PrimaryKey() id!: number;
  @Property('string') @ValidateNonEmpty() @ValidateIsUnique() @Searchable() username!: string;
  @Property('string', { nullable: true }) @ValidateEmail() email: string | null = null;
  @Property('string', { hidden: true }) passwordHash = '';
  @HasMany(() => Link, 'owner', { cascade: 'all' }) links!: Collection<Link>;
  @HasOne(() => Profile, 'user', { cascade: 'allDeleteOrphan' }) profile!: Ref<Profile | null>;
  @HasManyThrough('links', 'tags') tags!: Collection<Tag>;
}

@ActiveRecord()
export class Profile extends Model {
  @PrimaryKey() id!: number;
  @Property('text') @ValidateNonEmpty() bio!: string;
  @BelongsTo(() => User, { unique: true }) user!: Ref<User>;
}

@ActiveRecord()
export class Link extends Model {
  @PrimaryKey() id!: number;
  @Property('string', { length: 200 }) @ValidateNonEmpty() @Searchable() title!: string;
  @Property('text', { nullable: true }) notes: string | null = null;
  @Property('enum', { values: ['draft', 'public'] }) status: 'draft' | 'public' = 'draft';
  @Property('integer', { default: 0, check: 'votes >= 0' }) votes!: number;
  @Version() version!: number;
  @CreatedAt() createdAt!: Date;
  @UpdatedAt() updatedAt!: Date;
  @BelongsTo(() => User) owner!: Ref<User>;
  @HasAndBelongsToMany(() => Tag) tags!: Collection<Tag>;
}

@ActiveRecord()
export class Tag extends Model {
  @PrimaryKey() id!: number;
  @Property('string') @ValidateIsUnique({ ignoreCase: true }) name!: string;
  @HasAndBelongsToMany(() => Link) links!: Collection<Link>;
}

export const MODELS = [User, Profile, Link, Tag];

export const titles = (links: Link[]) => links.map((link) => link.title);

export const names = (records: { name: string }[]) => records.map((record) => record.name);

export async function createLink(values = {}) {
  const owner = (await User.findFirst()) ?? (await User.create({ username: 'ada' }));
  return Link.create({ title: 'Docs', owner, ...values });
}
