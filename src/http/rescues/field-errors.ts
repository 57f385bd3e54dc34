import type { FastifyRequest } from 'fastify';
import { hiddenField } from '../../support/hidden-field.js';
import { getOrCreate } from '../../support/objects.js';

/** What is wrong with one field, under the name by which a client sends it, such as `order.lines[2].price`. */
export interface FieldError {
  readonly path: string;
  readonly message: string;
  /** Whether the record was changed since the client read it. */
  readonly isConflict?: boolean;
}

const sources = hiddenField<Map<object, () => readonly FieldError[]>>();

/** Says how to list the errors of an object that was bound for a request. */
export function addFieldErrors(
  request: FastifyRequest,
  bound: object,
  list: () => readonly FieldError[],
): void {
  getOrCreate(sources, request, () => new Map()).set(bound, list);
}

/** The errors of all that was bound, or of one object. */
export function fieldErrorsOf(request: FastifyRequest, only?: object): FieldError[] {
  return [...(sources.get(request) ?? [])].flatMap(([bound, list]) =>
    (only ?? bound) === bound ? list() : [],
  );
}
