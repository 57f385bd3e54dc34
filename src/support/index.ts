export { ConfigError, InvalidArgumentError } from './errors.js';
export { RailkeepError } from './railkeep-error.js';
export { html, raw, type SafeHtml } from './safe-html.js';
