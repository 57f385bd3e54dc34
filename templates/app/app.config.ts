import { defineConfig } from 'railkeep';

// Every setting has a default: see node_modules/railkeep/docs/configuration.md.
export default defineConfig({
  // With no URL, the database is an embedded PostgreSQL in .railkeep/.
  database: { url: process.env.DATABASE_URL },
});
