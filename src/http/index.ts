export { Filter, Layout, Rescue, SkipCsrf, SkipFilter, type FilterOptions } from './actions/decorators.js';
export { FilterContext, type ActionFilter, type FilterPhase } from './actions/filter-context.js';
export { Param, type ParamOptions } from './actions/param.js';
export { Delete, Get, Patch, Post, Put } from './actions/verbs.js';
export { Controller } from './controller.js';
export {
  BadRequestError,
  ControllerDefinitionError,
  CookieTooLargeError,
  CsrfError,
  ForbiddenError,
  HttpError,
  InvalidParameterError,
  InvalidResultError,
  MethodNotAllowedError,
  NotFoundError,
  RequestLimitError,
  RouteConflictError,
  UnsafeRedirectError,
} from './errors.js';
export { RequestContext } from './request-context.js';
export type { ErrorSummary } from './rescues/error-summary.js';
export type { ActionResult } from './results/action-result.js';
export type { Flash } from './session/flash.js';
export type { Session, SessionData } from './session/session.js';
