export { ARDataBind, type ARDataBindOptions } from './ar-data-bind.js';
export { ARFetch, type ARFetchOptions } from './ar-fetch.js';
export type { BindScope } from './binding/plan.js';
export { DataBind, type DataBindOptions } from './data-bind.js';
export { FieldDefinitionError, FormHelperError } from './errors.js';
export type { FieldHelper } from './helper/field-helper.js';
export type { FormHelper } from './helper/form-helper.js';
export { defineFormTheme, type FieldParts, type FormTheme } from './helper/theme.js';
export { Field, type FieldOptions } from './shape/field.js';
