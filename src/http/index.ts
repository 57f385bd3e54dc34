export {
  Filter,
  Helper,
  Layout,
  Rescue,
  SkipCsrf,
  SkipFilter,
  SkipRescue,
  SkipSession,
  type ControllerDecorator,
  type FilterOptions,
} from './actions/decorators.js';
export { FilterContext, type ActionFilter, type FilterPhase } from './actions/filter-context.js';
export { Param, type ParamOptions } from './actions/param.js';
export { Area, ControllerName, Resources } from './actions/routing-decorators.js';
export { Delete, Get, Patch, Post, Put } from './actions/verbs.js';
export { HttpCache } from './caching/http-cache.js';
export { UploadedFile } from './bodies/uploaded-file.js';
export { Controller } from './controller.js';
export {
  ActionTimeoutError,
  AssetNotFoundError,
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
  OverloadError,
  RequestLimitError,
  RouteConflictError,
  TooManyRequestsError,
  UnsafeRedirectError,
} from './errors.js';
export type { RailkeepPackage } from './packages.js';
export { RequestContext } from './request-context.js';
export type { ErrorSummary } from './rescues/error-summary.js';
export type { ActionResult } from './results/action-result.js';
export type { ServerEvent } from './results/event-stream.js';
export { Urls } from './routing/urls.js';
export type { Flash } from './session/flash.js';
export type { Session, SessionData } from './session/session.js';
