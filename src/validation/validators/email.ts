import { domainToASCII } from 'node:url';
import { validatorDecorator } from '../decorator.js';
import type { RuleOptions, ValidatorDecorator } from '../rule.js';
import { textRule } from './text-rule.js';

// The lengths that SMTP can carry.
const LONGEST_ADDRESS = 254;
const LONGEST_LOCAL_PART = 64;

const ATOM = /^[\w!#$%&'*+/=?^`{|}~-]+$/;
const DOMAIN_CHARACTERS = /^[\p{L}\p{M}\p{N}.-]+$/u;
const ASCII_DOMAIN = /^[a-z\d.-]+$/i;
const ASCII_LABEL = /^[a-z\d-]{1,63}$/;

function isDomain(domain: string): boolean {
  // Checked first, because domainToASCII would decode "%41" and stop at "/".
  if (!DOMAIN_CHARACTERS.test(domain)) return false;
  if (domain.split('.').some((label) => label.startsWith('-') || label.endsWith('-'))) return false;
  const ascii = ASCII_DOMAIN.test(domain) ? domain.toLowerCase() : domainToASCII(domain);
  const labels = ascii.split('.');
  return (
    labels.length > 1 && labels.every((label) => ASCII_LABEL.test(label)) && /^[a-z]./.test(labels.at(-1)!)
  );
}

function isEmail(text: string): boolean {
  if (text.length > LONGEST_ADDRESS) return false;
  const at = text.indexOf('@');
  if (at === -1 || at > LONGEST_LOCAL_PART) return false;
  const atoms = text.slice(0, at).split('.');
  return atoms.every((atom) => ATOM.test(atom)) && isDomain(text.slice(at + 1));
}

const email = textRule('must be a valid email address', isEmail, { type: 'email' });

/**
 * Requires one email address, whose domain has a dot and may be in any script.
 *
 * @example
 * ```ts
 * @ValidateNonEmpty() @ValidateEmail() email = '';
 * ```
 */
export function ValidateEmail<T = object>(options?: RuleOptions<T>): ValidatorDecorator<T> {
  return validatorDecorator(email, options);
}
