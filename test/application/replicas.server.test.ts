import { expect, test } from 'vitest';
import { testDatabaseConfig } from '../support/database.js';
import { bootWith } from './helpers.js';

test('a GET reads from a replica, and a request that may write from the primary', async () => {
  const [primary, replica] = [await testDatabaseConfig(), await testDatabaseConfig()];
  const files = {
    'src/models.ts': `
      import { ActiveRecord, Controller, Get, Model, Post, PrimaryKey, SkipCsrf } from 'railkeep';
      @ActiveRecord({ schema: 'information_schema', table: 'information_schema_catalog_name' })
      export class Catalog extends Model { @PrimaryKey('text') catalogName!: string; }
      export class WhereController extends Controller {
        @Get('') @Post('') @SkipCsrf()
        async index() { return this.text((await Catalog.findAll())[0].catalogName); }
      }`,
  };
  const { get, post } = await bootWith(files, 'test', { ...primary, replicas: [replica.url!] });
  const nameOf = ({ url }: { url?: string }) => new URL(url!).pathname.slice(1);
  expect((await get('/where')).body).toBe(nameOf(replica));
  expect((await post('/where', {})).body).toBe(nameOf(primary));
});
