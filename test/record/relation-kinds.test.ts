import {
  ActiveRecord,
  BelongsTo,
  BelongsToAny,
  Collection,
  HasAndBelongsToMany,
  HasMany,
  HasManyThrough,
  Model,
  PrimaryKey,
  Property,
  RecordNotFoundError,
  Ref,
  ValidateCollectionNotEmpty,
  ValidateIsUnique,
  unitOfWork,
} from 'railkeep';
import { describe, expect, it } from 'vitest';
import { failureOf, rowsOf, sqlOf, useModels } from '../support/records.js';
import { names } from './bookmarks.js';

@ActiveRecord()
class Person extends Model {
  @PrimaryKey() id!: number;
  @Property('string') name!: string;
  @BelongsTo(() => Person, { nullable: true }) manager!: Ref<Person | null>;
  @HasMany(() => Person, 'manager', { scope: (query) => query.orderBy('name') })
  sortedReports!: Collection<Person>;
  @HasMany(() => Person, 'manager') reports!: Collection<Person>;
  @HasAndBelongsToMany(() => Person) followers!: Collection<Person>;
  @HasAndBelongsToMany(() => Person, { inverseOf: 'followers' }) following!: Collection<Person>;
  @HasMany(() => Comment, 'author') comments!: Collection<Comment>;
  @HasManyThrough('comments', 'subject') subjects!: Collection<Post | Photo>;
}

@ActiveRecord()
class Post extends Model {
  @PrimaryKey() id!: number;
  @BelongsTo(() => Person, { notFound: 'null', nullable: true, column: 'legacy_author' })
  author!: Ref<Person | null>;
  @HasMany(() => Comment, 'subject', { cascade: 'delete' }) comments!: Collection<Comment>;
}

@ActiveRecord()
class Photo extends Model {
  @PrimaryKey() id!: number;
  @HasMany(() => Comment, 'subject') comments!: Collection<Comment>;
}

@ActiveRecord()
class Comment extends Model {
  @PrimaryKey() id!: number;
  @Property('string') name!: string;
  @BelongsToAny(() => ({ post: Post, photo: Photo })) subject!: Ref<Post | Photo>;
  @BelongsTo(() => Person, { nullable: true, onDelete: 'set null' }) author!: Ref<Person | null>;
}

@ActiveRecord({ table: 'order' })
class Order extends Model {
  @PrimaryKey('uuid') id!: string;
  @HasMany(() => Line, 'order', { cascade: 'allDeleteOrphan' })
  @ValidateCollectionNotEmpty()
  lines!: Collection<Line>;
}

@ActiveRecord()
class Line extends Model {
  @BelongsTo(() => Order, { primaryKey: true }) order!: Ref<Order>;
  @PrimaryKey('integer') number!: number;
  @Property('string') @ValidateIsUnique({ scope: ['order'] }) name!: string;
  @HasMany(() => Parcel, 'line', { cascade: 'all' }) parcels!: Collection<Parcel>;
  @HasAndBelongsToMany(() => Person) packers!: Collection<Person>;
}

@ActiveRecord()
class Parcel extends Model {
  @PrimaryKey('string') code!: string;
  @BelongsTo(() => Line) line!: Ref<Line>;
}

useModels([Person, Post, Photo, Comment, Order]);

describe('a class related to itself', () => {
  it('inserts a chain from its top, and sorts by a scope', async () => {
    const boss = Person.build({ name: 'Boss' });
    const lead = Person.build({ name: 'Lead', manager: boss });
    await Person.saveAll(['Zed', 'Amy'].map((name) => Person.build({ name, manager: lead })));
    const found = await Person.find(lead.id);
    expect([names(await found.reports), names(await found.sortedReports)]).toEqual([
      ['Zed', 'Amy'],
      ['Amy', 'Zed'],
    ]);
    const newcomer = Person.build({ name: 'New', manager: found });
    expect(found.sortedReports.value).toContain(newcomer);
    expect(await Person.query().where('manager.manager.name', '=', 'Boss').count()).toBe(2);
  });

  it('inserts records that point to each other', async () => {
    const [a, b] = [Person.build({ name: 'A' }), Person.build({ name: 'B' })];
    a.manager.set(b);
    b.manager.set(a);
    await a.save();
    expect(await rowsOf('select id, manager_id from people order by id')).toEqual([
      [1, 2],
      [2, 1],
    ]);
    expect([a.hasChanges, b.hasChanges]).toEqual([false, false]);
  });

  it('clears the key of a child that is removed', async () => {
    await Person.create({ name: 'Boss', reports: ['A', 'B'].map((name) => Person.build({ name })) });
    const boss = await Person.find(1);
    await boss.update({ reports: [await Person.find(3)] });
    expect(await rowsOf('select name, manager_id from people order by id')).toEqual([
      ['Boss', null],
      ['A', null],
      ['B', 1],
    ]);
  });

  it('reads a many-to-many both ways', async () => {
    const fan = Person.build({ name: 'Fan' });
    const star = await Person.create({ name: 'Star', followers: [fan] });
    expect(fan.following.value).toEqual([star]);
    const found = await Person.find(fan.id);
    expect([names(await found.following), await found.followers]).toEqual([['Star'], []]);
    expect(await rowsOf('select person_id, follower_id from people_followers')).toEqual([[star.id, fan.id]]);
  });
});

describe('a polymorphic reference', () => {
  async function seed() {
    const [post, photo, author] = [
      await Post.create(),
      await Photo.create(),
      await Person.create({ name: 'Ada' }),
    ];
    await Comment.saveAll(
      [post, photo, post].map((subject, n) => Comment.build({ name: `c${n}`, subject, author })),
    );
    return { post, photo };
  }

  it('loads each class in one query, and tells equal keys apart', async () => {
    await seed();
    const classes: unknown[] = [];
    const statements = await sqlOf(async () => {
      for (const comment of await Comment.query().orderBy('id').all())
        classes.push((await comment.subject).constructor);
    });
    expect([classes, statements.length]).toEqual([[Post, Photo, Post], 3]);
    expect(names(await (await Photo.find(1)).comments)).toEqual(['c1']);
    expect((await Comment.find(2)).toJSON()).toMatchObject({ subjectId: 1, subjectType: 'photo' });
  });

  it('is filtered by record, and reached through another relation', async () => {
    const { photo } = await seed();
    expect(names(await Comment.findAll({ subject: photo }))).toEqual(['c1']);
    expect(await Photo.query().whereHas('comments', { name: 'c0' }).count()).toBe(0);
    await expect(Comment.findAll({ subject: 1 })).rejects.toThrow('must be a record of Post or Photo');
    expect((await (await Person.find(1)).subjects).map((each) => each.constructor)).toEqual([Post, Photo]);
  });

  it("cascades to its own class's children only", async () => {
    await (await seed()).post.delete();
    expect(await Comment.query().pluck('name')).toEqual(['c1']);
  });

  it('throws for a target that is gone, for that record alone', async () => {
    await (await seed()).photo.delete();
    const [kept, dangling] = await Comment.query().with('subject').orderBy('id').all();
    expect(kept!.subject.value).toBeInstanceOf(Post);
    expect(await failureOf(dangling!.subject)).toBeInstanceOf(RecordNotFoundError);
  });
});

describe('a legacy key that points nowhere', () => {
  it('reads as null, keeps its raw key, and is not overwritten', async () => {
    await rowsOf('insert into posts (legacy_author) values (404)');
    const post = await Post.find(1);
    expect([await post.author, post.author.id, post.hasChanges]).toEqual([null, 404, false]);
  });
});

describe('composite, assigned and UUID keys', () => {
  const line = (number: number, name: string, more = {}) => Line.build({ number, name, ...more });

  it('finds, updates and deletes by all parts of the key', async () => {
    const order = await Order.create({ lines: [line(1, 'Pen'), line(2, 'Ink')] });
    expect(order.id).toMatch(/^[\da-f-]{36}$/);
    await (await Line.find({ order: order.id.toUpperCase(), number: '2' })).update({ name: 'Nib' });
    await (await Line.find({ order, number: 1 })).delete();
    expect(await rowsOf('select number, name from lines')).toEqual([[2, 'Nib']]);
    expect(await Line.tryFind({ order: 'not a uuid', number: 2 })).toBeNull();
    await expect(Line.find(2)).rejects.toThrow('Give it as { order, number }');
  });

  it('relates to a composite key in every direction', async () => {
    const packers = [Person.build({ name: 'Ada' })];
    const parcels = (...codes) => codes.map((code) => Parcel.build({ code }));
    const order = await Order.create({
      lines: [
        line(1, 'Pen', { parcels: parcels('A', 'B'), packers }),
        line(2, 'Ink', { parcels: parcels('C') }),
      ],
    });
    const lines = await Line.query().with('parcels', 'packers').orderBy('number').all();
    expect(lines.map((each) => [each.parcels.value.length, names(each.packers.value)])).toEqual([
      [2, ['Ada']],
      [1, []],
    ]);
    const found = await Parcel.query().with('line').orderBy('line.name').all();
    expect(found.map((parcel) => parcel.code + parcel.line.value.name)).toEqual(['CInk', 'APen', 'BPen']);
    expect(found[0]!.line.id).toEqual({ order: order.id, number: 2 });
    expect(await Parcel.count({ line: lines })).toBe(3);
    await order.delete();
    expect([await Parcel.count(), await rowsOf('select * from lines_people')]).toEqual([0, []]);
  });

  it('asks for an assigned key', async () => {
    expect((await failureOf(Parcel.create())).errors.messages).toEqual([
      'Code is required',
      'Line is required',
    ]);
  });
});

describe('orphans', () => {
  it('are deleted before a new child takes their key and unique value', async () => {
    const { id } = await Order.create({
      lines: [Line.build({ number: 1, name: 'Pen', parcels: [Parcel.build({ code: 'A' })] })],
    });
    await unitOfWork(async () =>
      (await Order.find(id)).update({ lines: [Line.build({ number: 1, name: 'Pen' })] }),
    );
    expect([await Line.count(), await Parcel.count()]).toEqual([1, 0]);
  });

  it('stay when the parent is refused', async () => {
    const order = await Order.create({ lines: [Line.build({ number: 1, name: 'Pen' })] });
    expect((await failureOf(order.update({ lines: [] }))).errors.on('lines')).toHaveLength(1);
    expect(await Line.count()).toBe(1);
  });

  it('finds a duplicate among the children of a parent that is not saved yet', async () => {
    const lines = [1, 2].map((number) => Line.build({ number, name: 'Pen' }));
    expect((await failureOf(Order.create({ lines }))).errors.on('lines[1].name')).toEqual([
      'Lines 2: Name is already taken',
    ]);
  });
});
