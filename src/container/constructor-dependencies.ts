import { lineageOf } from '../support/objects.js';
import type { AbstractClass } from '../support/types.js';
import { declaredLifetime, declaredProperties, declaredTokens } from './decorators.js';
import { MissingMetadataError } from './errors.js';
import type { Lifetime, ServiceToken } from './service-token.js';

// What the compiler records for interfaces, unions, primitives and types imported with `import type`.
const NOT_SERVICES = new Set<unknown>([
  undefined,
  Object,
  String,
  Number,
  Boolean,
  BigInt,
  Symbol,
  Array,
  Function,
]);

const DECORATORS: Record<Lifetime, string> = {
  singleton: '@Singleton()',
  perRequest: '@PerRequest()',
  transient: '@Transient()',
};

/** The token for each constructor parameter of `type`; undefined where the parameter's default is used. */
export function constructorDependencies(
  type: AbstractClass,
  lifetime: Lifetime,
): (ServiceToken | undefined)[] {
  const owner = lineageOf(type).findLast(declaresConstructor);
  if (owner === undefined) return [];
  const recorded = recordedTypes(owner);
  const tokens = declaredTokens(owner) ?? new Map<number, ServiceToken>();
  const count = Math.max(
    owner.length,
    recorded?.length ?? 0,
    ...[...tokens.keys()].map((index) => index + 1),
  );

  return Array.from({ length: count }, (_, index) => {
    const token = tokens.get(index) ?? recorded?.[index];
    if (!NOT_SERVICES.has(token)) return token;
    // `length` counts the parameters before the first one that has a default.
    if (index >= owner.length) return undefined;
    throw recorded === undefined ? nothingRecorded(owner, lifetime) : notAClass(owner, index);
  });
}

/** The properties of `type` and its bases that have `@Inject`, each with its token. */
export function propertyDependencies(type: AbstractClass): [name: string | symbol, token: ServiceToken][] {
  const named = new Map(lineageOf(type).flatMap((each) => [...(declaredProperties(each) ?? [])]));
  return [...named].map(([name, given]) => {
    const token = given ?? Reflect.getMetadata('design:type', type.prototype, name);
    if (!NOT_SERVICES.has(token)) return [name, token];
    throw new MissingMetadataError(
      `The type of ${type.name}.${String(name)} is not a class at run time. Import the class itself, not with ` +
        '"import type", or name the service with @Inject(token).',
    );
  });
}

const recordedTypes = (type: AbstractClass): AbstractClass[] | undefined =>
  Reflect.getOwnMetadata('design:paramtypes', type);

function declaresConstructor(type: AbstractClass): boolean {
  if (type.length > 0 || declaredTokens(type) !== undefined || recordedTypes(type)?.length) return true;
  // An empty constructor and none at all have the same length. Compilers add one that forwards `arguments`.
  const source = Function.prototype.toString.call(type);
  return /\bconstructor\s*\(\s*\)/.test(source) && !source.includes('...arguments');
}

function nothingRecorded(type: AbstractClass, lifetime: Lifetime): MissingMetadataError {
  const problem = `The constructor of ${type.name} has parameters, but their types were not recorded.`;
  if (declaredLifetime(type) === undefined && declaredTokens(type) === undefined) {
    return new MissingMetadataError(
      `${problem} TypeScript records them only for a class that has a decorator: write ` +
        `${DECORATORS[lifetime]} above "class ${type.name}", and import it from 'railkeep'.`,
    );
  }
  return new MissingMetadataError(
    `${problem} Set "experimentalDecorators" and "emitDecoratorMetadata" in tsconfig.json and run the code ` +
      'with the railkeep command (tsx and esbuild record no types), or name each one with @Inject(token).',
  );
}

function notAClass(type: AbstractClass, index: number): MissingMetadataError {
  return new MissingMetadataError(
    `Parameter ${index + 1} of the constructor of ${type.name} has no class at run time: its type is an ` +
      'interface, a union or a primitive, or was imported with "import type". Import the class itself, ' +
      'or name the service with @Inject(token).',
  );
}
