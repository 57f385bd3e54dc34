import type { AbstractClass } from '../support/types.js';

/** What a service is asked for by: a class (an abstract one stands in for an interface), a string or a symbol. */
export type ServiceToken<T = unknown> = AbstractClass<T> | string | symbol;

/** How long an instance is used: for the whole process, for one request, or by one consumer. */
export type Lifetime = 'singleton' | 'perRequest' | 'transient';

export function nameOf(token: ServiceToken): string {
  if (typeof token === 'function') return token.name;
  return typeof token === 'string' ? `"${token}"` : (token.description ?? token.toString());
}

export function isServiceToken(value: unknown): value is ServiceToken {
  return typeof value === 'function' || typeof value === 'string' || typeof value === 'symbol';
}

/** A chain of dependencies, as error messages show it. */
export const describePath = (path: readonly ServiceToken[]): string => path.map(nameOf).join(' -> ');
