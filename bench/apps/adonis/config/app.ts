import { defineConfig } from '@adonisjs/core/http';

export const http = defineConfig({
  useAsyncLocalStorage: false,
  cookie: { path: '/', httpOnly: true, sameSite: 'lax' },
});
