import { defineConfig } from '@adonisjs/auth';
import { sessionGuard, sessionUserProvider } from '@adonisjs/auth/session';
import type { InferAuthenticators } from '@adonisjs/auth/types';

const model = async () => ({ default: (await import('../app/models.js')).User });

const config = defineConfig({
  default: 'web',
  guards: { web: sessionGuard({ useRememberMeTokens: false, provider: sessionUserProvider({ model }) }) },
});

export default config;

declare module '@adonisjs/auth/types' {
  interface Authenticators extends InferAuthenticators<typeof config> {}
}
