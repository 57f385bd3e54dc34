import { defineConfig } from '@adonisjs/lucid';
import { POOL_SIZE } from '../../shared/settings.js';

export default defineConfig({
  connection: 'postgres',
  connections: {
    postgres: { client: 'pg', connection: process.env.DATABASE_URL, pool: { min: 0, max: POOL_SIZE } },
  },
});
