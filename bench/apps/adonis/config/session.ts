import { defineConfig, stores } from '@adonisjs/session';

export default defineConfig({ age: '30 days', store: 'cookie', stores: { cookie: stores.cookie() } });
