// Never run: the type check of the tests fails if a line that is marked compiles, or one that is not does not.
import {
  ActiveRecord,
  BelongsTo,
  Collection,
  DeletedAt,
  Embedded,
  HasMany,
  HasOne,
  Model,
  PrimaryKey,
  Property,
  type Query,
  Ref,
  repository,
  Transactional,
  ValidateIsUnique,
  ValueCollection,
  Version,
} from 'railkeep';
import { expectTypeOf } from 'vitest';
import { Link, Profile, Tag, User } from './bookmarks.js';

enum Level {
  Low,
  High,
}
interface Settings {
  theme: string;
}
class Address {
  @Property('string') city!: string;
}

@ActiveRecord()
export class Right extends Model {
  @PrimaryKey('uuid') id!: string;
  @Property('string') branded!: string & { brand: true };
  @Property('integer') inferred = 0;
  @Property('text', { nullable: true }) notes: string | null = null;
  @Property('enum', { values: Level }) level!: Level;
  @Property('json') settings!: Settings;
  @Property('json') anything!: unknown;
  @Property('binary') bytes!: Uint8Array;
  @Property('string') protected internal = '';
  @Embedded(() => Address, { nullable: true }) address!: Address | null;
  @ValueCollection('integer', { kind: 'map', keyType: 'date' }) perDay!: Map<string, number>;
  @BelongsTo(() => User, { nullable: true }) user!: Ref<User | null>;
  @Property('string') @ValidateIsUnique({ scope: ['user'] }) name!: string;
}

@ActiveRecord()
export class Wrong extends Model {
  // @ts-expect-error the key is an integer
  @PrimaryKey() id!: string;
  // @ts-expect-error a decimal is a string
  @Property('decimal') price!: number;
  // @ts-expect-error a date is a string
  @Property('date') day!: Date;
  // @ts-expect-error the column is nullable
  @Property('string', { nullable: true }) a!: string;
  // @ts-expect-error the column is not nullable
  @Property('string') b!: string | null;
  // @ts-expect-error 'c' is not a choice
  @Property('enum', { values: ['a', 'b'] }) choice!: 'a' | 'c';
  // @ts-expect-error there is no such type
  @Property('varchar') c!: string;
  // @ts-expect-error there is no such option
  @Property('string', { length: 5, nulable: true }) d!: string;
  // @ts-expect-error a version is a number
  @Version() version!: string;
  // @ts-expect-error it is null until deleted
  @DeletedAt() deletedAt!: Date;
  // @ts-expect-error a relation needs its Ref
  @BelongsTo(() => User) user!: User;
  // @ts-expect-error it is another class
  @BelongsTo(() => User) tag!: Ref<Tag>;
  // @ts-expect-error the reference is nullable
  @BelongsTo(() => User, { nullable: true }) maybe!: Ref<User>;
  // @ts-expect-error there may be no profile
  @HasOne(() => Profile, 'user') profile!: Ref<Profile>;
  // @ts-expect-error Link has no such relation
  @HasMany(() => Link, 'wrong') links!: Collection<Link>;
  // @ts-expect-error a set is a Set
  @ValueCollection('string', { kind: 'set' }) words!: string[];
  // @ts-expect-error the scope is no property
  @ValidateIsUnique({ scope: ['nothing'] }) e!: string;

  // @ts-expect-error a unit of work is asynchronous
  @Transactional() sync() {}
}

export async function results(link: Link, right: Right) {
  expectTypeOf(await Link.find(1)).toEqualTypeOf<Link>();
  expectTypeOf(
    await Link.findFirst({ owner: link.owner, status: ['draft'], notes: null }),
  ).toEqualTypeOf<Link | null>();
  expectTypeOf(await link.owner).toEqualTypeOf<User>();
  expectTypeOf(await right.user).toEqualTypeOf<User | null>();
  expectTypeOf(await link.tags).toEqualTypeOf<Tag[]>();
  expectTypeOf(link.owner.id).toEqualTypeOf<number>();
  expectTypeOf(right.user.id).toEqualTypeOf<number | null>();
  expectTypeOf(await Link.query().pluck('owner.profile.bio')).toEqualTypeOf<(string | null)[]>();
  expectTypeOf(await Link.query().pick('title', 'owner')).toEqualTypeOf<{ title: string; owner: number }[]>();
  expectTypeOf(await Link.query().groupBy('status').sum('votes')).toEqualTypeOf<
    Map<'draft' | 'public', number>
  >();
  expectTypeOf(await Link.query().maximum('createdAt')).toEqualTypeOf<Date | null>();
  expectTypeOf((await Link.query().with('owner.links.tags').paginate()).items).toEqualTypeOf<Link[]>();
  expectTypeOf(
    repository(Right)
      .query()
      .where({ address: { city: 'Oslo' } }),
  ).toEqualTypeOf<Query<Right>>();
  Link.query().whereHas('tags', (tags) => tags.where('name', 'like', 'a%'));
  await link.update({ owner: 3, tags: [Tag.build()] });
}

export async function mistakes(link: Link) {
  // @ts-expect-error there is no such property
  await Link.findAll({ titel: 'A' });
  // @ts-expect-error a title is text
  await Link.findAll({ title: 1 });
  // @ts-expect-error it is not a status
  await Link.findAll({ status: 'hidden' });
  // @ts-expect-error a method is no property
  await Link.findAll({ save: null });
  // @ts-expect-error an owner is a User
  await Link.findAll({ owner: Tag.build() });
  // @ts-expect-error the key is a number
  await Link.find(true);
  // @ts-expect-error votes are numbers
  Link.query().where('votes', '>', 'many');
  // @ts-expect-error votes are not text
  Link.query().where('votes', 'like', '1%');
  // @ts-expect-error there is no such operator
  Link.query().where('title', '==', 'A');
  // @ts-expect-error there is no such path
  Link.query().orderBy('owner.name');
  // @ts-expect-error there is no such relation
  Link.query().with('tags.owner');
  // @ts-expect-error a title is no relation
  Link.query().whereHas('title');
  // @ts-expect-error a tag has no title
  Link.query().whereHas('tags', { title: 'A' });
  // @ts-expect-error a date has no sum
  await Link.query().sum('createdAt');
  // @ts-expect-error votes are numbers
  await Link.query().updateAll({ votes: '1' });
  // @ts-expect-error there is no such property
  Link.build({ titel: 'A' });
  // @ts-expect-error a link needs its owner
  link.owner.set(null);
  // @ts-expect-error tags are Tags
  link.tags.add(User.build());
}

export class Methods extends Link {
  async publish(owner: User) {
    this.assign({ notes: null, owner, tags: [Tag.build()] });
    await this.update({ status: 'public', votes: this.votes + 1 });
    await this.preload('owner.profile');
    // @ts-expect-error there is no such property
    await this.update({ titel: 'A' });
    // @ts-expect-error it is not a status
    this.assign({ status: 'hidden' });
    // @ts-expect-error a method is no property
    this.assign({ publish: undefined });
    // @ts-expect-error there is no such relation
    await this.preload('owner.tag');
  }
}

function recent<T extends { createdAt: Date; owner: Ref<User> }>(query: Query<T>, owner: User) {
  // @ts-expect-error not every such class has a title
  query.where({ title: 'A' });
  // @ts-expect-error it is a Date
  query.where('createdAt', '>', 1);
  return query
    .where({ owner })
    .where('createdAt', '>', new Date())
    .whereAny({ owner }, (inner) => inner.whereNot({ owner: 1 }))
    .whereHas('owner', { username: 'ada' })
    .with('owner.profile')
    .orderBy('createdAt', 'desc');
}

export function genericScopes(owner: User) {
  expectTypeOf(recent(Link.query(), owner)).toEqualTypeOf<Query<Link>>();
  const newest = <T extends { createdAt: Date }>(query: Query<T>) => query.orderBy('createdAt', 'desc');
  expectTypeOf(Link.query().apply(newest)).toEqualTypeOf<Query<Link>>();
}
