import { errorsOf } from '../../src/validation/error-list.js';
import type { ValidatorDecorator } from '../../src/validation/rule.js';
import { validate, type ValidateOptions } from '../../src/validation/validate.js';

export async function messagesOf(target: object, options?: ValidateOptions) {
  await validate(target, options);
  return errorsOf(target).messages;
}

/** A class with the given validators on its property `field`, attached without decorator syntax. */
export function classWith(...decorators: ValidatorDecorator[]) {
  class Subject {
    constructor(
      public field?: unknown,
      public other?: unknown,
    ) {}
  }
  for (const decorate of decorators) decorate(Subject.prototype, 'field');
  return Subject;
}

/** What one validator says of a value. */
export const verdict = (decorator: ValidatorDecorator, value: unknown, other?: unknown) =>
  messagesOf(new (classWith(decorator))(value, other));
