export { type ErrorEntry, type ErrorList, errorsOf } from './error-list.js';
export { ValidationError } from './errors.js';
export { FriendlyName } from './friendly-name.js';
export type { BrowserAttributes, Rule, RuleContext, RuleOptions, ValidatorDecorator } from './rule.js';
export { validate } from './validate-object.js';
