export type { AuthConfig } from './auth-config.js';
export { Auth } from './auth.js';
export { UnauthorizedError } from './errors.js';
export { CurrentUser, RequireLogin, RequireRole } from './filters.js';
export { hashPassword, passwordNeedsRehash, verifyPassword } from './passwords.js';
export { SignedTokens } from './signed-tokens.js';
