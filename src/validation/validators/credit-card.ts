import { InvalidArgumentError } from '../../support/errors.js';
import { suggest } from '../../support/suggest.js';
import { tidy } from '../../values/typed-input.js';
import { validatorDecorator } from '../decorator.js';
import { oneOf } from '../one-of.js';
import type { RuleOptions, ValidatorDecorator } from '../rule.js';

const BRANDS = {
  amex: { name: 'American Express', numbers: /^3[47]\d{13}$/ },
  diners: { name: 'Diners Club', numbers: /^3(?:0[0-5]|[689]\d)\d{11,16}$/ },
  discover: { name: 'Discover', numbers: /^6(?:011|4[4-9]\d|5\d\d)\d{12,15}$/ },
  jcb: { name: 'JCB', numbers: /^35(?:2[89]|[3-8]\d)\d{12,15}$/ },
  mastercard: {
    name: 'Mastercard',
    numbers: /^(?:5[1-5]\d\d|222[1-9]|22[3-9]\d|2[3-6]\d\d|27[01]\d|2720)\d{12}$/,
  },
  unionpay: { name: 'UnionPay', numbers: /^62\d{14,17}$/ },
  visa: { name: 'Visa', numbers: /^4(?:\d{12}|\d{15}|\d{18})$/ },
};

type Brand = keyof typeof BRANDS;

const LONGEST_INPUT = 100;
const CARD_NUMBER = /^[1-9]\d{11,18}$/;

const digitsOf = (text: string): string => tidy(text).replace(/[ -]/g, '');

function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let place = 0; place < digits.length; place++) {
    const weighted = Number(digits.at(-1 - place)) * (place % 2 === 0 ? 1 : 2);
    sum += weighted > 9 ? weighted - 9 : weighted;
  }
  return sum % 10 === 0;
}

function brandOf(key: Brand): (typeof BRANDS)[Brand] {
  if (Object.hasOwn(BRANDS, key)) return BRANDS[key];
  throw new InvalidArgumentError(
    `@ValidateCreditCard knows no brand "${key}".${suggest(key, Object.keys(BRANDS))}`,
  );
}

/**
 * Requires a payment card number with a right check digit; spaces and dashes are ignored.
 * `brands` limits the kinds of card, and `exceptions` lists numbers that always pass.
 *
 * @example
 * ```ts
 * @ValidateCreditCard({ brands: ['visa', 'mastercard'] }) cardNumber = '';
 * ```
 */
export function ValidateCreditCard<T = object>(
  options: RuleOptions<T> & {
    readonly brands?: readonly Brand[];
    readonly exceptions?: readonly string[];
  } = {},
): ValidatorDecorator<T> {
  const brands = (options.brands ?? []).map(brandOf);
  const exceptions = new Set(options.exceptions?.map(digitsOf));
  const test = (value: unknown): string | undefined => {
    const digits = typeof value === 'string' && value.length <= LONGEST_INPUT ? digitsOf(value) : '';
    if (exceptions.has(digits)) return undefined;
    if (!CARD_NUMBER.test(digits) || !passesLuhn(digits)) return 'must be a valid card number';
    if (brands.length === 0 || brands.some((brand) => brand.numbers.test(digits))) return undefined;
    return `must be from ${oneOf(brands.map((brand) => brand.name))}`;
  };
  return validatorDecorator({ test }, options);
}
