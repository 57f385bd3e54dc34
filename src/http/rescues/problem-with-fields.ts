import type { FastifyRequest } from 'fastify';
import { RailkeepError } from '../../support/railkeep-error.js';
import type { Answer } from '../results/answer.js';
import { type FieldError, fieldErrorsOf } from './field-errors.js';

const INVALID = {
  title: 'Unprocessable Entity',
  status: 422,
  detail: 'Some of what was sent is not valid.',
  code: 'E_VALIDATION',
};
const CONFLICT = {
  title: 'Conflict',
  status: 409,
  detail: 'The record was changed meanwhile.',
  code: 'E_STALE_RECORD',
};

/** Problem details that list each field's errors. Undefined where there are none. */
export function problemWithFields(errors: readonly FieldError[]): Answer | undefined {
  if (errors.length === 0) return undefined;
  const problem = errors.some(({ isConflict }) => isConflict) ? CONFLICT : INVALID;
  const body = JSON.stringify({ ...problem, errors: errors.map(({ path, message }) => ({ path, message })) });
  return { status: problem.status, type: 'application/problem+json; charset=utf-8', body };
}

/** A `ValidationError`, whose class is in a layer that this one does not know. */
interface Invalid {
  readonly record: object;
  readonly errors: Iterable<{ readonly property: string | null; readonly message: string }>;
}

const isInvalid = (error: unknown): error is Invalid =>
  error instanceof RailkeepError && error.code === 'E_VALIDATION';

/** The field errors that a failed save stands for. */
export function fieldErrorsIn(error: unknown, request: FastifyRequest): FieldError[] {
  if (!isInvalid(error)) return [];
  const bound = fieldErrorsOf(request, error.record);
  return bound.length > 0
    ? bound
    : [...error.errors].map(({ property, message }) => ({ path: property ?? '', message }));
}
