import * as rk from 'railkeep';
import { callAction, callFilter, useRecordStore } from 'railkeep/testing';
import { describe, expect, test, vi } from 'vitest';

const { ActiveRecord, BelongsTo, HasMany, Model, PrimaryKey, Property, unitOfWork } = rk;

const drivers = vi.hoisted(() => [] as string[]);
vi.mock('pg', () => (drivers.push('pg'), {}));
vi.mock('@electric-sql/pglite', () => (drivers.push('pglite'), {}));

@ActiveRecord()
class Shelf extends Model {
  @PrimaryKey('uuid') id!: string;
  @Property('string') @rk.ValidateIsUnique({ ignoreCase: true }) name!: string;
  @HasMany(() => Book, 'shelf', { cascade: 'delete' }) books!: rk.Collection<Book>;
}

@ActiveRecord()
class Book extends Model {
  @PrimaryKey() id!: number;
  @Property('string') title!: string;
  @Property('boolean') lent = false;
  @Property('json', { nullable: true }) extra: rk.JsonValue | null = null;
  @Property('bigint', { nullable: true }) serial: bigint | null = null;
  @Property('decimal', { nullable: true }) price: string | null = null;
  @Property('binary', { nullable: true }) cover: Uint8Array | null = null;
  @Property('datetime', { nullable: true }) due: Date | null = null;
  @rk.Version() version!: number;
  @rk.UpdatedAt() updatedAt!: Date;
  @BelongsTo(() => Shelf, { nullable: true }) shelf!: rk.Ref<Shelf | null>;
}

const store = useRecordStore();

describe('the record store', () => {
  test('finds a stub and notes what is saved, with no driver loaded', async () => {
    await store.stub(Book, { id: 7, title: 'Emma' });
    expect(store.saved).toEqual([]);
    await (await Book.find(7)).update({ lent: true });

    expect(store.saved).toMatchObject([{ id: 7, lent: true, version: 2 }]);
    expect((await Book.create({ title: 'Next' })).id).toBe(8);
    await expect(Book.find(9)).rejects.toThrow(rk.RecordNotFoundError);
    expect(drivers).toEqual([]);
  });

  test('gives back each kind of value as it was saved', async () => {
    const values = {
      extra: { a: ['b'] },
      serial: 2n ** 60n,
      price: '1.50',
      cover: new Uint8Array([1]),
      due: new Date(5),
    };
    const book = await Book.create({ title: 'Emma', ...values });
    expect(book).toMatchObject(values);
    expect(await Book.find(book.id)).toMatchObject({ ...values, hasChanges: false });
    expect(await Book.count()).toBe(1);
  });

  test('keeps rules, relations and cascades', async () => {
    const shelf = await store.stub(Shelf, { name: 'Novels' });
    await store.stub(Book, { title: 'Emma', shelf });
    await store.stub(Book, { title: 'Loose' });
    expect(await Shelf.build({ name: 'NOVELS' }).trySave()).toBe(false);
    expect(await (await Book.findFirst({ title: 'Emma' }))!.shelf).toMatchObject({ name: 'Novels' });

    await shelf.delete();
    expect(store.deleted).toMatchObject([{ title: 'Emma' }, { name: 'Novels' }]);
    expect(await Book.findAll({ shelf: null })).toMatchObject([{ title: 'Loose' }]);
    expect([await Shelf.exists(), await Book.exists()]).toEqual([false, true]);
  });

  test('forgets what a failed unit saved', async () => {
    const failing = unitOfWork(async () => {
      await Book.create({ title: 'Emma' });
      throw new Error('No');
    });
    await expect(failing).rejects.toThrow('No');
    expect([store.saved, await Book.count()]).toEqual([[], 0]);
  });

  test('refuses a query that it could only guess at', async () => {
    await Book.saveAll([Book.build({ title: 'b' }), Book.build({ title: 'a' })]);
    await expect(Book.query().where('title', 'like', 'E%').all()).rejects.toThrow('vi.spyOn');
    await expect(Book.query().orderBy('title').all()).rejects.toThrow('vi.spyOn');
  });
});

describe('calling alone', () => {
  class BooksController extends rk.Controller {
    showAll() {
      return { q: this.request.query.q };
    }
    async lend(book: Book) {
      await book.update({ lent: true });
      this.flash.set('message', `Lent to ${this.session.get('name')}`);
      return this.redirect(BooksController, 'showAll');
    }
  }

  test('an action gives its view and data, or its redirect and what it left behind', async () => {
    const shown = await callAction(new BooksController(), 'showAll', [], { url: '/books?q=emma' });
    expect(shown).toMatchObject({ status: 200, view: 'show-all', data: { q: 'emma' } });

    const book = await store.stub(Book, { title: 'Emma' });
    const lent = await callAction(new BooksController(), 'lend', [book], { session: { name: 'Ada' } });
    expect(lent).toMatchObject({
      status: 303,
      redirect: { action: 'showAll' },
      flash: { message: 'Lent to Ada' },
    });
    expect(store.saved).toEqual([book]);
  });

  test('a filter passes or stops, even if it forgets to return', async () => {
    const filter = {
      perform(context: rk.FilterContext) {
        if (!context.session.has('userId')) context.redirect('/login');
        return context.options.open !== false;
      },
    };
    const session = { userId: 1 };
    expect(await callFilter(filter)).toMatchObject({ passed: false, redirect: '/login' });
    expect(await callFilter(filter, { session })).toMatchObject({ passed: true });
    expect(await callFilter(filter, { session, options: { open: false } })).toMatchObject({
      passed: false,
      status: 403,
    });
  });
});
