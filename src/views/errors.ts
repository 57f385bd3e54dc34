import { RailkeepError } from '../support/railkeep-error.js';

/** A place in a template. */
export interface TemplateLocation {
  /** From the application's root, such as `views/links/index.eta`. */
  readonly file: string;
  readonly line: number;
}

/** A template does not compile, or failed while it ran. What it failed with is the `cause`. */
export class TemplateError extends RailkeepError implements TemplateLocation {
  readonly code = 'E_TEMPLATE';
  readonly file: string;
  readonly line: number;
  /** What went wrong, without the place. */
  readonly problem: string;
  /** The lines around the fault, numbered. */
  readonly excerpt: string;
  /** The places that included the template, innermost first. */
  readonly includedFrom: readonly TemplateLocation[];

  constructor(
    problem: string,
    place: TemplateLocation & { excerpt: string; includedFrom: readonly TemplateLocation[] },
    options?: ErrorOptions,
  ) {
    const chain = place.includedFrom.map(({ file, line }) => `\n  included from ${file}:${line}`).join('');
    super(`${place.file}:${place.line}: ${problem}\n\n${place.excerpt}${chain && `\n${chain}`}`, options);
    this.file = place.file;
    this.line = place.line;
    this.problem = problem;
    this.excerpt = place.excerpt;
    this.includedFrom = place.includedFrom;
  }
}

/** No template has the name that was asked for. */
export class TemplateNotFoundError extends RailkeepError {
  readonly code = 'E_TEMPLATE_NOT_FOUND';
}

/** A template read `it.name`, and was given no such value. Raised in development and tests only. */
export class MissingVariableError extends RailkeepError {
  readonly code = 'E_MISSING_VARIABLE';
}

/** A helper or component class cannot be used as it is written. */
export class ViewDefinitionError extends RailkeepError {
  readonly code = 'E_VIEW_DEFINITION';
}

/** A component was given a parameter or section that it cannot use, or lacks one that it needs. */
export class ComponentError extends RailkeepError {
  readonly code = 'E_COMPONENT';
}

/** A template used a helper that its page does not have. */
export class HelperUnavailableError extends RailkeepError {
  readonly code = 'E_HELPER_UNAVAILABLE';
}
