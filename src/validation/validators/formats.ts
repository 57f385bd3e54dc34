import { isIP } from 'node:net';
import { resolveValueType, type ValueTypeName } from '../../values/registry.js';
import { uuidType } from '../../values/uuid.js';
import type { ValueOptions } from '../../values/value-type.js';
import { browserPattern } from '../browser-pattern.js';
import { validatorDecorator } from '../decorator.js';
import type { RuleOptions, ValidatorDecorator } from '../rule.js';
import { textRule } from './text-rule.js';

const NIL_UUID = '00000000-0000-0000-0000-000000000000';
const LONGEST_IP_ADDRESS = 45;

/**
 * Requires text that `pattern` matches: anywhere, unless it is anchored.
 *
 * @example
 * ```ts
 * @ValidateRegExp(/^[a-z0-9-]+$/, { message: 'Slug may have only letters, digits and dashes' })
 * ```
 */
export function ValidateRegExp<T = object>(pattern: RegExp, options?: RuleOptions<T>): ValidatorDecorator<T> {
  // With these flags a regular expression carries on from where its last match ended.
  const stateless = new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
  const browser = { pattern: browserPattern(stateless) };
  const rule = textRule('is not in the right format', (text) => stateless.test(text), browser);
  return validatorDecorator(rule, options);
}

/**
 * Requires text that reads as a value of `type`, for a property that keeps the text itself.
 *
 * @example
 * ```ts
 * @ValidateParsesAs('decimal', { precision: 8, scale: 2 }) answer!: string;
 * ```
 */
export function ValidateParsesAs<T = object>(
  type: ValueTypeName,
  options: RuleOptions<T> & ValueOptions = {},
): ValidatorDecorator<T> {
  const valueType = resolveValueType(type, options);
  const test = (value: unknown): string | undefined => {
    if (typeof value !== 'string') return valueType.check(value);
    const parsed = valueType.parse(value);
    return 'problem' in parsed ? parsed.problem : undefined;
  };
  return validatorDecorator({ test }, options);
}

/**
 * Requires a UUID in its 36-character form. `allowNil: false` refuses the one that is all zeros.
 *
 * @example
 * ```ts
 * @ValidateUuid({ allowNil: false }) deviceId = '';
 * ```
 */
export function ValidateUuid<T = object>(
  options: RuleOptions<T> & { readonly allowNil?: boolean } = {},
): ValidatorDecorator<T> {
  const test = (value: unknown): string | undefined =>
    options.allowNil === false && value === NIL_UUID ? 'must not be all zeros' : uuidType.check(value);
  return validatorDecorator({ test }, options);
}

/**
 * Requires an IP address, of either `version` unless one is given.
 *
 * @example
 * ```ts
 * @ValidateIpAddress({ version: 4 }) address = '';
 * ```
 */
export function ValidateIpAddress<T = object>(
  options: RuleOptions<T> & { readonly version?: 4 | 6 } = {},
): ValidatorDecorator<T> {
  const { version } = options;
  const versions: number[] = version === undefined ? [4, 6] : [version];
  // Node also takes a zone such as "%eth0", which means nothing on another machine.
  const isAddress = (text: string): boolean =>
    text.length <= LONGEST_IP_ADDRESS && !text.includes('%') && versions.includes(isIP(text));
  const problem = `must be a valid ${version === undefined ? 'IP' : `IPv${version}`} address`;
  return validatorDecorator(textRule(problem, isAddress), options);
}
