import { addFieldErrors } from '../http/rescues/field-errors.js';
import type { RequestContext } from '../http/request-context.js';
import { formErrorsOf } from './form-errors.js';

/** Lets a JSON client be told what is wrong with an object that was bound for its request. */
export function noteBound(context: RequestContext, prefix: string, bound: object): void {
  addFieldErrors(context.request, bound, () => formErrorsOf(bound, prefix));
}
