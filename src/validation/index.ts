export { type ErrorEntry, type ErrorList, errorsOf } from './error-list.js';
export { ValidationError } from './errors.js';
export { FriendlyName } from './friendly-name.js';
export type { BrowserAttributes, Rule, RuleContext, RuleOptions, ValidatorDecorator } from './rule.js';
export { validate } from './validate-object.js';
export {
  ValidateIsGreater,
  ValidateIsLesser,
  ValidateNotSameAs,
  ValidateSameAs,
} from './validators/comparison.js';
export { ValidateCreditCard } from './validators/credit-card.js';
export { defineValidator, Validate, ValidateSelf } from './validators/custom.js';
export { ValidateEmail } from './validators/email.js';
export { ValidateIpAddress, ValidateParsesAs, ValidateRegExp, ValidateUuid } from './validators/formats.js';
export { ValidateLength } from './validators/length.js';
export { ValidateNotSameValue, ValidateSet } from './validators/membership.js';
export {
  ValidateAccepted,
  ValidateCollectionNotEmpty,
  ValidateGroupNotEmpty,
  ValidateNonEmpty,
} from './validators/presence.js';
export { ValidateRange } from './validators/range.js';
export { ValidateWith } from './validators/schema.js';
export { ValidateUrl } from './validators/url.js';
