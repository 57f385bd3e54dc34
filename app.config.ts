import { defineConfig } from 'railkeep';
import { User } from './demo/models/user.js';

// The bookmarks demo. An application of your own keeps its code in src/, and needs no `source`.
export default defineConfig({
  source: 'demo',
  auth: { user: User },
  // A session in the database can be revoked, so logging out really ends it.
  session: { store: 'database' },
});
