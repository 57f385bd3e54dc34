import type { RequestContext } from '../http/request-context.js';
import type { HelperFactory } from '../views/template-helper.js';
import { FormHelper } from './helper/form-helper.js';

/** The template helpers of this folder, for `createWebServer`. */
export const formHelpers: Readonly<Record<string, HelperFactory<RequestContext>>> = {
  form: ({ data, context }) => new FormHelper(data, context),
};
