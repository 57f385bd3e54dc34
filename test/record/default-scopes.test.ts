import { AsyncLocalStorage } from 'node:async_hooks';
import {
  ActiveRecord,
  BelongsTo,
  Collection,
  DeletedAt,
  HasMany,
  Model,
  PrimaryKey,
  Property,
  type Query,
  Ref,
  unitOfWork,
  ValidateIsUnique,
  Version,
} from 'railkeep';
import { describe, expect, it } from 'vitest';
import { rowsOf, sqlOf, useModels } from '../support/records.js';
import { names } from './bookmarks.js';

const tenant = new AsyncLocalStorage<string>();

@ActiveRecord({
  defaultScopes: { tenant: (query: Query<Invoice>) => query.where({ tenant: tenant.getStore() }) },
})
class Invoice extends Model {
  @PrimaryKey() id!: number;
  @Property('string') tenant!: string;
  @BelongsTo(() => Folder, { nullable: true }) folder!: Ref<Folder | null>;
}

@ActiveRecord()
class Folder extends Model {
  @PrimaryKey() id!: number;
  @Property('string') @ValidateIsUnique() name!: string;
  @DeletedAt() deletedAt!: Date | null;
  @Version() version!: number;
  @BelongsTo(() => Folder, { nullable: true }) parent!: Ref<Folder | null>;
  @HasMany(() => Folder, 'parent', { cascade: 'allDeleteOrphan' }) children!: Collection<Folder>;
  @HasMany(() => Invoice, 'folder', { cascade: 'delete' }) invoices!: Collection<Invoice>;
}

useModels([Invoice]);

describe('a default scope', () => {
  async function seed() {
    const folder = await Folder.create({ name: 'Shared' });
    await Invoice.insertAll(['a', 'b', 'b'].map((name) => ({ tenant: name, folder })));
  }

  it('limits finders, relations, relation filters and bulk writes', async () => {
    await seed();
    await tenant.run('a', async () => {
      expect([
        await Invoice.count(),
        await Invoice.tryFind(2),
        (await (await Folder.find(1)).invoices).length,
      ]).toEqual([1, null, 1]);
      expect(await Folder.query().whereHas('invoices', { id: 2 }).count()).toBe(0);
      expect(await Invoice.query().deleteAll({ unfiltered: true })).toBe(1);
    });
    expect(await Invoice.query().unscoped('tenant').count()).toBe(2);
  });

  it('hides a record that the unit already holds', async () => {
    await seed();
    await unitOfWork(async () => {
      await Invoice.query().unscoped().all();
      expect(await tenant.run('a', () => Invoice.tryFind(2))).toBeNull();
    });
  });

  it('shows each tenant its own, in a loop that enters them in turn', async () => {
    const invoicesOf = (name) => ({ name, invoices: [Invoice.build({ tenant: name })] });
    await Folder.saveAll(['a', 'b'].map((name) => Folder.build(invoicesOf(name))));
    const seen: string[] = [];
    for (const folder of await Folder.findAll()) {
      for (const invoice of await tenant.run(folder.name, async () => folder.invoices))
        seen.push(invoice.tenant);
    }
    expect(seen).toEqual(['a', 'b']);
  });

  it('still loads a relation for a whole result within one tenant', async () => {
    await Folder.insertAll([{ name: 'a' }, { name: 'b' }, { name: 'c' }]);
    const loop = async () => {
      for (const folder of await Folder.findAll()) await folder.invoices;
    };
    expect(await tenant.run('a', () => sqlOf(loop))).toHaveLength(2);
  });

  it('stays as it was when a stream was made', async () => {
    await seed();
    const ids: number[] = [];
    for await (const { id } of tenant.run('b', () => Invoice.query().stream({ batchSize: 1 }))) ids.push(id);
    expect(ids).toEqual([2, 3]);
  });

  it('throws when there is no tenant, and for a name that it does not know', async () => {
    await expect(Invoice.count()).rejects.toThrow('Invoice.tenant is undefined');
    expect(() => Invoice.query().unscoped('tennant')).toThrow('Did you mean "tenant"?');
  });
});

describe('soft delete', () => {
  const tree = () =>
    Folder.create({
      name: 'Top',
      children: [Folder.build({ name: 'Inner' })],
      invoices: [Invoice.build({ tenant: 'a' })],
    });

  it('marks the record and its markable children, and keeps the others', async () => {
    const top = await tree();
    await top.delete();
    expect([top.deletedAt, top.version, top.hasChanges]).toEqual([expect.any(Date), 2, false]);
    expect([
      await Folder.count(),
      await Folder.tryFind(1),
      await Folder.query().withDeleted().count(),
    ]).toEqual([0, null, 2]);
    const invoice = await Invoice.query().unscoped().find(1);
    expect((await invoice.folder)?.name).toBe('Top');
    await expect(Folder.create({ name: 'Top' })).rejects.toThrow('already taken');
  });

  it('leaves a collection, and comes back on restore', async () => {
    const top = await tree();
    const [inner] = top.children.value;
    await inner!.delete();
    expect([top.children.value, await (await Folder.find(1)).children]).toEqual([[], []]);
    await inner!.restore();
    expect([names(top.children.value), await Folder.count()]).toEqual([['Inner'], 2]);
  });

  it('marks an orphan and in bulk', async () => {
    const top = await tree();
    await top.update({ children: [] });
    expect([names(await Folder.findAll()), top.hasChanges]).toEqual([['Top'], false]);
    expect(await Folder.query().where({ name: 'Top' }).deleteAll()).toBe(1);
    expect(await rowsOf('select parent_id from folders where deleted_at is not null order by id')).toEqual([
      [null],
      [1],
    ]);
  });

  it('removes for good, with the children that scopes hide', async () => {
    const top = await tree();
    await top.children.value[0]!.delete();
    await top.delete({ permanently: true });
    expect([await rowsOf('select * from folders'), await rowsOf('select * from invoices')]).toEqual([[], []]);
  });
});
