import { RailkeepError } from '../../support/railkeep-error.js';
import type { AbstractClass } from '../../support/types.js';
import { resolveValueType } from '../../values/registry.js';
import type { ValueOptions } from '../../values/value-type.js';
import { MappingError } from '../errors.js';
import { isRecordClass } from './declarations.js';
import type { Typed } from './mapping.js';

/** One declared property, so that whatever is wrong with it is reported by class and name. */
export class Site {
  readonly owner: AbstractClass;
  readonly property: string;

  constructor(owner: AbstractClass, property: string) {
    this.owner = owner;
    this.property = property;
  }

  fail(problem: string, cause?: unknown): never {
    throw new MappingError(`${this.owner.name}.${this.property} ${problem}`, cause ? { cause } : undefined);
  }

  typed(typeName: string, { length, precision, scale, values, storeAs }: ValueOptions): Typed {
    const given = Object.entries({ length, precision, scale, values, storeAs });
    const options = Object.fromEntries(given.filter(([, value]) => value !== undefined));
    try {
      const type = resolveValueType(typeName, options);
      if (typeName === 'string') return { typeName, type, operandType: resolveValueType('text') };
      return { typeName, type, operandType: typeName === 'decimal' ? resolveValueType('decimal') : type };
    } catch (error) {
      if (!(error instanceof RailkeepError)) throw error;
      return this.fail(`has a type that cannot be used. ${error.message}`, error);
    }
  }

  /** Calls the function that names another class, such as `() => User`. */
  resolve<T>(thunk: () => T): T {
    try {
      return thunk();
    } catch (error) {
      return this.fail(
        'cannot reach the class that it names. Name it with a function, as in `() => User`, ' +
          'and use no record while the models are still being imported.',
        error,
      );
    }
  }

  mapped(target: unknown): AbstractClass {
    if (isRecordClass(target)) return target as AbstractClass;
    const name = typeof target === 'function' ? target.name : String(target);
    return this.fail(`points to ${name}, which is not a mapped class. Put @ActiveRecord() on it.`);
  }

  /** The names given for the columns of a key, which must be as many as the conventional ones. */
  columnNames(given: string | readonly string[] | undefined, conventional: string[]): readonly string[] {
    const names = typeof given === 'string' ? [given] : (given ?? conventional);
    if (names.length === conventional.length) return names;
    return this.fail(
      `names ${names.length} column(s) for a key of ${conventional.length}. ` +
        `Give one for each part, as in ${JSON.stringify(conventional)}.`,
    );
  }
}
