export { ComponentParam } from './component-param.js';
export {
  ComponentError,
  HelperUnavailableError,
  MissingVariableError,
  TemplateError,
  TemplateNotFoundError,
  ViewDefinitionError,
} from './errors.js';
export { ViewComponent } from './view-component.js';
