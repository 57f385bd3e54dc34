import { Controller, createSchema, Scaffold } from 'railkeep';
import { useTestApp } from 'railkeep/testing';
import { beforeAll, expect, test } from 'vitest';
import { createAppFolder } from '../support/app-folder.js';

const folder = await createAppFolder({
  'src/shop.ts': `
    import * as rk from 'railkeep';
    const { ActiveRecord, ARFetch, Controller, Filter, Model, PrimaryKey, Property, Scaffold } = rk;
    enum Size { Small, VeryLarge }
    class Box { @Property('integer') width!: number; @Property('string', { hidden: true }) mark = 'SECRET'; }

    @ActiveRecord()
    export class Maker extends Model {
      @PrimaryKey('string') code!: string;
      @Property('string', { hidden: true }) name = 'SECRET';
    }
    @ActiveRecord()
    export class Tag extends Model { @PrimaryKey('uuid') id!: string; @Property('string') label!: string; }

    @ActiveRecord()
    export class Product extends Model {
      @PrimaryKey() id!: number;
      @Property('string') @rk.Searchable() title!: string;
      @Property('string', { hidden: true }) @rk.Searchable() token = 'SECRET';
      @Property('enum', { values: Size }) size = Size.Small;
      @Property('text', { nullable: true, lazy: true }) notes: string | null = null;
      @rk.BelongsTo(() => Maker, { nullable: true }) maker!: any;
      @rk.HasAndBelongsToMany(() => Tag) tags!: any;
      @rk.Embedded(() => Box, { nullable: true }) box: Box | null = null;
      @rk.Version() version!: number;
    }

    export class Closed { perform() { return false; } }

    @Scaffold(Product) export class ProductsController extends Controller {}
    @Scaffold(Maker) @rk.Area('admin') export class MakersController extends Controller {}
    @Filter(Closed) @Scaffold(Product) export class LockedController extends Controller {}
    @Scaffold(Tag)
    export class TagsController extends Controller {
      new() { return { tag: Tag.build({ label: 'Suggested' }) }; }
      destroy(@ARFetch('id') tag: Tag) { return this.text('Kept ' + tag.label); }
    }`,
  'views/tags/show.eta': 'My own <%= it.tag.label %>',
});
const app = useTestApp({ root: folder.root });
const { Maker, Product, Tag } = await import(folder.path('src/shop.ts'));
beforeAll(() => createSchema([Product]));

const get = (path: string) => app.client().get(path);

test('a record is created, shown, edited and deleted', async () => {
  await Maker.create({ code: 'ACME' });
  await Tag.create({ label: 'New' });
  const form = await (await get('/products')).click('New product');
  const values = {
    Title: '<b>Pen</b>',
    Size: 'Very large',
    Notes: 'Blue',
    Maker: 'ACME',
    New: true,
    'Box: Width': 4,
  };
  const shown = await form.submit(values);
  expect(shown.text).toContain(
    '<b>Pen</b> Edit Delete Size Very large Notes Blue Maker ACME Tags New Box: Width 4',
  );

  const refused = await (await shown.click('Edit')).submit({ Title: '' });
  expect([refused.status, refused.text]).toEqual([422, expect.stringContaining('Title is required')]);
  const saved = await refused.submit({ Title: 'Pencil' });
  expect(saved.text).toMatch(/Product saved.*Pencil.*Notes Blue/);

  const list = await (await saved.click('Delete')).submit();
  expect(list.text).toMatch(/Product deleted.*There are no products yet/);
});

test('the list is searched, sorted and paged', async () => {
  await Product.insertAll(
    Array.from({ length: 25 }, (_, n) => ({ title: `Item ${n + 10}`, token: '', size: 0 })),
  );
  const sorted = await get('/products?sort=title&direction=desc');
  expect(sorted.$('tbody a').first().text()).toBe('Item 34');
  expect((await sorted.click('Next')).$('tbody tr')).toHaveLength(5);
  expect((await sorted.submit({ q: 'em 12' })).$('tbody a').text()).toBe('Item 12');
  expect((await sorted.click('Maker')).status).toBe(200);
});

test('a hidden column is never shown, searched, sorted by or bound', async () => {
  const maker = await Maker.create({ code: 'A' });
  const { id } = await Product.create({ title: 'Pen', maker, box: { width: 1 } });
  for (const path of ['', '/new', `/${id}`, `/${id}/edit`, `/${id}/delete`]) {
    const { status, body } = await get(`/products${path}`);
    expect([status, /SECRET|product\.token|box\.mark/.test(body)]).toEqual([200, false]);
  }
  expect((await get('/products?q=secret')).text).toContain('Nothing matches');
  expect((await get('/products?sort=token')).status).toBe(400);

  const form = await get(`/products/${id}/edit`);
  form.$('form').append('<input name="product.token" value="x"><input name="product.box.mark" value="x">');
  await form.submit({ Title: 'Changed' });
  expect(await Product.find(id)).toMatchObject({
    title: 'Changed',
    token: 'SECRET',
    box: { mark: 'SECRET' },
  });
});

test("the controller's filters guard every page", async () => {
  const { id } = await Product.create({ title: 'Pen' });
  for (const path of ['', '/new', `/${id}`, `/${id}/edit`, `/${id}/delete`]) {
    expect((await get(`/locked${path}`)).status).toBe(403);
  }
});

test('an action or a template of its own replaces the one of that name', async () => {
  const shown = await (await get('/tags/new')).submit();
  expect(shown.text).toContain('My own Suggested');
  expect((await (await get(`${shown.path}/delete`)).submit()).body).toBe('Kept Suggested');
});

test('an assigned key is asked for once, and a record in use is kept', async () => {
  const shown = await (await get('/admin/makers/new')).submit({ Code: 'A 1' });
  expect(shown.path).toBe('/admin/makers/A%201');
  expect((await shown.click('Edit')).$('input[type=text]')).toHaveLength(0);
  await Product.create({ title: 'Pen', maker: 'A 1' });
  expect((await (await shown.click('Delete')).submit()).text).toContain('This maker is still in use');
});

test('a class that is no model is refused', () => {
  class ThingsController extends Controller {}
  expect(() => Scaffold(Date)(ThingsController)).toThrow('@Scaffold on ThingsController needs a model');
});
