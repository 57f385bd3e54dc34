import { validate as validateWithOptions } from './validate.js';

/**
 * Checks any object against the validators of its class. What is wrong is then in `errorsOf(target)`.
 * For a record use `isValid()`, which also knows its columns and whether it is new.
 *
 * @example if (!(await validate(signUp))) console.log(errorsOf(signUp).messages);
 */
export async function validate(target: object): Promise<boolean> {
  return validateWithOptions(target);
}
