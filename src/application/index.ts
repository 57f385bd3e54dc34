export { type AppConfig, defineConfig } from './config/app-config.js';
export { ApplicationNotFoundError, ListenError, SourceError } from './errors.js';
export { InjectRepository } from './repositories.js';
export type { ScriptContext } from './script-context.js';
