import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openDatabase } from '../../src/database/open-database.js';
import { createAppFolder } from '../support/app-folder.js';
import { railkeep, succeed } from '../support/command.js';
import { testDatabaseConfig } from '../support/database.js';

const USE = `
  import { Country } from '../src/models/country.js';
  import { LineNote } from '../src/models/line-note.js';
  import { OrderLine } from '../src/models/order-line.js';
  import { Order } from '../src/models/order.js';
  import { Profile } from '../src/models/profile.js';
  import { Tag } from '../src/models/tag.js';
  import { TblCustomer } from '../src/models/tbl-customer.js';

  const first = await TblCustomer.create({ fullName: 'First', email: 'first@example.com' });
  const buyer = await TblCustomer.create({ fullName: 'Second', email: 'b@example.com', mood: "it's fine", seen: new Date(0), referrer: first });
  await Profile.create({ customer: buyer });
  const tags = [await Tag.create({ id: 1, label: 'a' }), await Tag.create({ id: 2, label: 'b' })];
  const country = await Country.create({ code: 'NO', name: 'Norway' });
  const order = await Order.create({ buyer, country, placed: '2024-02-29', tags });
  await LineNote.create({ orderLine: await OrderLine.create({ order, position: 3 }) });
  await tags[0]!.delete();

  const line = await (await LineNote.find(1)).orderLine;
  const read = await line.order;
  const customer = await read.buyer;
  customer.saveValue = 'changed';
  await customer.save();
  const { shout, mood, kind, credit, seen, settings } = customer;
  console.log(JSON.stringify({
    shout, mood, kind, credit, seen, settings, position: line.position,
    referrer: (await customer.referrer)?.fullName,
    hasProfile: (await customer.profile) !== null,
    orders: (await customer.ordersAsBuyer).length,
    tags: (await read.tags).map((tag) => tag.label),
    tooOld: await TblCustomer.build({ fullName: 'x', email: 'y', age: 40_000 }).isValid(),
  }));`;

test(
  'models for a messy schema compile, verify, read and write, and overwrite nothing',
  { timeout: 180_000 },
  async () => {
    const config = await testDatabaseConfig();
    const run = async (sql: string) => {
      const database = await openDatabase(config);
      await database.executeScript(sql).finally(() => database.close());
    };
    await run(readFileSync(new URL('legacy-schema.sql', import.meta.url), 'utf8'));
    const app = await createAppFolder({
      'app.config.ts': `export default ${JSON.stringify({ database: config })};`,
      'src/models/setting.ts': 'export const mine = true;',
      'scripts/use.ts': USE,
    });

    const { stderr } = await railkeep(app.root, ['db', 'introspect']);
    expect(stderr).toMatch(
      /^Skipped "settings": setting.ts exists.*\nSkipped "audit_log": it has no primary key.\n$/,
    );
    expect(app.read('src/models/setting.ts')).toBe('export const mine = true;');
    const files = readdirSync(app.path('src/models')).sort();
    const sources = files.map((file) => `// ${file}\n${app.read(`src/models/${file}`)}`);
    await expect(sources.join('\n')).toMatchFileSnapshot('legacy-models.snap');

    await succeed(app.root, ['build']);
    expect(await succeed(app.root, ['db', 'verify'])).toMatch(
      /Note: Table "order" lacks an index[^]*has all/,
    );
    expect(JSON.parse(await succeed(app.root, ['run', 'scripts/use.ts']))).toEqual({
      shout: 'SECOND',
      mood: "it's fine",
      kind: 'retail',
      credit: '0.00',
      seen: '1970-01-01T00:00:00.000Z',
      settings: {},
      position: 3,
      referrer: 'First',
      hasProfile: true,
      orders: 1,
      tags: ['b'],
      tooOld: false,
    });
    expect(await succeed(app.root, ['db', 'introspect'])).toContain('Nothing was written');

    await run('alter table countries alter name type varchar(9); alter table dates alter at type text');
    expect((await railkeep(app.root, ['db', 'verify'])).stderr).toMatch(
      /countries.name" is varchar\(9\)[^]*dates.at" is text/,
    );
  },
);
