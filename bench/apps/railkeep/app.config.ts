import { defineConfig } from 'railkeep';
import { User } from './src/models.js';

export default defineConfig({ auth: { user: User } });
