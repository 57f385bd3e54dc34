export { MissingVariableError, TemplateError, TemplateNotFoundError, ViewDefinitionError } from './errors.js';
export { ViewComponent } from './view-component.js';
