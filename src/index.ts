// Each folder's index lists what it makes public; all else is internal.
export * from './support/index.js';
export * from './i18n/index.js';
export * from './values/index.js';
export * from './validation/index.js';
export * from './database/index.js';
export * from './record/index.js';
export * from './container/index.js';
export * from './views/index.js';
export * from './http/index.js';
export * from './forms/index.js';
export * from './scaffold/index.js';
export * from './auth/index.js';
export * from './rate-limits/index.js';
export * from './events/index.js';
export * from './mail/index.js';
export * from './application/index.js';
