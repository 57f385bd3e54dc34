import { andThen } from '../../support/and-then.js';
import type { SafeHtml } from '../../support/safe-html.js';
import type { Awaitable } from '../../support/types.js';
import { FormHelperError } from '../errors.js';
import { Control, type ControlKind, type ControlOptions } from './control.js';
import { controlMarkup, errorMarkup, fieldMarkup } from './field-markup.js';
import type { OpenForm } from './form-page.js';
import { type Attributes, classes, element } from './markup.js';
import { errorsAt, labelOf, locate, type Owner, type Place } from './place.js';
import { RowsMarkup, type RowsOptions } from './rows-markup.js';

/** A promise only where something has to be loaded. A template prints either. */
export type Markup = Awaitable<SafeHtml>;

/**
 * Renders the fields of a form, or of one of its rows. A path is from the view's data, or from the row.
 *
 * @example
 * ```html
 * <%= form.rows('order.lines', (row) => row.field('quantity')) %>
 * ```
 */
export class FieldHelper {
  readonly #owner: Owner;
  readonly #currentForm: () => OpenForm;

  /** @internal */
  constructor(owner: Owner, currentForm: () => OpenForm) {
    this.#owner = owner;
    this.#currentForm = currentForm;
  }

  /**
   * A label, the control that suits the property, a hint and the errors.
   *
   * @example form.field('link.title', { hint: 'Shown in lists', autofocus: true })
   */
  field(path: string, options: ControlOptions = {}): Markup {
    return this.#at(path, (form, place) => fieldMarkup(new Control(form, place, options)));
  }

  text(path: string, options?: ControlOptions): Markup {
    return this.#control('text', path, options);
  }

  /** Never shows a value. */
  password(path: string, options?: ControlOptions): Markup {
    return this.#control('password', path, options);
  }

  textarea(path: string, options?: ControlOptions): Markup {
    return this.#control('textarea', path, options);
  }

  number(path: string, options?: ControlOptions): Markup {
    return this.#control('number', path, options);
  }

  date(path: string, options?: ControlOptions): Markup {
    return this.#control('date', path, options);
  }

  time(path: string, options?: ControlOptions): Markup {
    return this.#control('time', path, options);
  }

  /** In the request's time zone. */
  datetime(path: string, options?: ControlOptions): Markup {
    return this.#control('datetime', path, options);
  }

  hidden(path: string, options?: ControlOptions): Markup {
    return this.#control('hidden', path, options);
  }

  file(path: string, options?: ControlOptions): Markup {
    return this.#control('file', path, options);
  }

  checkbox(path: string, options?: ControlOptions): Markup {
    return this.#control('checkbox', path, options);
  }

  radios(path: string, options?: ControlOptions): Markup {
    return this.#control('radios', path, options);
  }

  /** For a list or a collection, a multi-select. */
  select(path: string, options?: ControlOptions): Markup {
    return this.#control('select', path, options);
  }

  checkboxes(path: string, options?: ControlOptions): Markup {
    return this.#control('checkboxes', path, options);
  }

  label(path: string, text?: string | SafeHtml, attributes: Attributes = {}): Markup {
    return this.#at(path, (form, place) => {
      const own = { for: form.page.idOf(place.name, form), ...attributes };
      return element(
        'label',
        { ...own, class: classes(form.theme.classes.label, attributes.class) },
        text ?? labelOf(place),
      );
    });
  }

  /** The errors of one control, which its `aria-describedby` points to. */
  error(path: string): Markup {
    return this.#at(path, (form, place) =>
      errorMarkup(form.theme, form.page.idOf(place.name, form), errorsAt(place)),
    );
  }

  /**
   * The rows of a has-many relation or of a list of objects: the fields named, or what the function gives.
   *
   * @example form.rows('order.lines', (row) => [row.field('product'), row.field('quantity')])
   */
  rows(
    path: string,
    fields: readonly string[] | ((row: FieldHelper) => unknown),
    options: RowsOptions = {},
  ): Markup {
    if (typeof fields !== 'function' && !Array.isArray(fields))
      throw new FormHelperError(`form.rows needs the fields of a row, as in form.rows('${path}', ['name']).`);
    return this.#at(path, (form, place) => {
      const fieldsOf = (owner: Owner): unknown => {
        const row = new FieldHelper(owner, () => form);
        return typeof fields === 'function' ? fields(row) : fields.map((name) => row.field(name));
      };
      return new RowsMarkup(form, place, options, fieldsOf).render();
    });
  }

  #control(as: ControlKind, path: string, options: ControlOptions = {}): Markup {
    return this.#at(path, (form, place) =>
      controlMarkup(new Control(form, place, { ...options, as, hint: undefined })),
    );
  }

  #at(path: string, render: (form: OpenForm, place: Place) => Markup): Markup {
    // Taken now: the form may be closed before a query answers.
    const form = this.#currentForm();
    return andThen(locate(this.#owner, path), (place) => render(form, place));
  }
}
