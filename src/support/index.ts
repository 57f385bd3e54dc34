export { ConfigError, InvalidArgumentError } from './errors.js';
export { RailkeepError } from './railkeep-error.js';
export { type BackOffOptions, type Retry, retry } from './retry.js';
export { html, raw, type SafeHtml } from './safe-html.js';
