import type { RequestContext } from '../../http/request-context.js';
import { isOwnUrl } from '../../http/request-traits.js';
import { METHOD_FIELD } from '../../http/routing/resource.js';
import { CSRF_FIELD } from '../../http/security/csrf.js';
import { html, raw, type SafeHtml } from '../../support/safe-html.js';
import { suggest } from '../../support/suggest.js';
import { FormHelperError } from '../errors.js';
import { formErrorsOf } from '../form-errors.js';
import { BACK_FIELD, PROGRESS_FIELD } from '../wizard/progress.js';
import type { Wizard } from '../wizard/wizard.js';
import { BROWSER_SCRIPT } from './browser-script.js';
import { FieldHelper } from './field-helper.js';
import { FormPage } from './form-page.js';
import { type Attributes, classes, element, hiddenInput, openTag } from './markup.js';
import { dataOwner } from './place.js';
import type { FormTheme } from './theme.js';

/** Options of `form.open`. Any other name is an attribute of the form. */
export interface FormOptions extends Attributes {
  /** The page's own address unless given. */
  readonly action?: string;
  /** `post` unless given. A browser posts `put`, `patch` and `delete`, with a field that says which. */
  readonly method?: string;
  /** Needed by a form that has a file. */
  readonly multipart?: boolean;
  /** A question that `form.script()` asks before the form is sent. */
  readonly confirm?: string;
  readonly theme?: FormTheme;
  /** Makes the form a step of this wizard. */
  readonly wizard?: Wizard;
}

const MULTIPART = 'multipart/form-data';
const METHODS = ['get', 'post', 'put', 'patch', 'delete'];
// Any origin will do: it only shows whether an address has one of its own.
const HERE = 'http://relative.invalid';

/**
 * `form` in a template.
 *
 * @example
 * ```html
 * <%= form.open({ action: urlFor('links.create') }) %>
 *   <%= form.field('link.title') %>
 *   <%= form.submit('Save') %>
 * <%= form.close() %>
 * ```
 */
export class FormHelper extends FieldHelper {
  readonly #data: Readonly<Record<string, unknown>>;
  readonly #page: FormPage;

  /** @internal */
  constructor(data: Readonly<Record<string, unknown>>, context: RequestContext) {
    const page = FormPage.of(context);
    super(dataOwner(data), () => page.form);
    this.#data = data;
    this.#page = page;
  }

  /** The opening tag, with the CSRF token. */
  open(options: FormOptions = {}): SafeHtml {
    const { multipart, theme, wizard, ...rest } = options;
    const enctype = rest.enctype ?? (multipart ? MULTIPART : undefined);
    // Turbo would refuse the next step, which is a page and not a redirect.
    const opening = this.#opening({ ...rest, enctype, ...(wizard && { 'data-turbo': 'false' }) });
    this.#page.begin({
      isGet: rest.method?.toLowerCase() === 'get',
      takesFiles: enctype === MULTIPART,
      theme,
      wizard,
    });
    return html`${opening}${wizard && hiddenInput(PROGRESS_FIELD, wizard.token)}`;
  }

  close(): SafeHtml {
    this.#page.begin();
    return raw('</form>');
  }

  submit(text?: string | SafeHtml, attributes: Attributes = {}): SafeHtml {
    const { theme, wizard } = this.#page.form;
    const all = { type: 'submit', ...attributes, class: classes(theme.classes.button, attributes.class) };
    return element(
      'button',
      all,
      text ?? this.#page.context.locale.t(wizard?.isLast === false ? 'Next' : 'Save'),
    );
  }

  /**
   * A button that goes to a wizard's previous step, or to the earlier `step` named; nothing on the first.
   * Put it after `submit`, since the Enter key presses a form's first button.
   */
  back(
    text?: string | SafeHtml,
    { step, ...attributes }: Attributes & { readonly step?: string } = {},
  ): SafeHtml {
    const { theme, wizard } = this.#page.form;
    if (wizard === undefined)
      throw new FormHelperError('form.back needs a wizard. Open the form with form.open({ wizard }).');
    const earlier = wizard.steps.slice(0, wizard.number - 1);
    if (step !== undefined && !earlier.includes(step))
      throw new FormHelperError(`There is no step "${step}" before this one.${suggest(step, earlier)}`);
    if (earlier.length === 0) return html``;
    const own = { type: 'submit', name: BACK_FIELD, value: step ?? earlier.at(-1), formnovalidate: true };
    const all = { ...own, ...attributes, class: classes(theme.classes.secondaryButton, attributes.class) };
    return element('button', all, text ?? this.#page.context.locale.t('Back'));
  }

  /**
   * A whole form that is one button. `fields` are sent with it, and any other name is an attribute of the button.
   *
   * @example form.button('Delete', { action: `/links/${link.id}`, method: 'delete', confirm: 'Delete this link?' })
   */
  button(text: string | SafeHtml, options: FormOptions & { readonly fields?: Attributes } = {}): SafeHtml {
    const { action, method, confirm, fields = {}, ...attributes } = options;
    const opening = this.#opening({
      action,
      method,
      confirm,
      class: this.#page.form.theme.classes.buttonForm,
    });
    const hidden = Object.entries(fields).map(([name, value]) => hiddenInput(name, String(value as string)));
    return html`${opening}${hidden}${this.submit(text, attributes)}</form>`;
  }

  /** Every error of the objects with these names, each linked to its field. Nothing where there are none. */
  errors(...names: [string, ...string[]]): SafeHtml {
    const page = this.#page;
    if (names.length === 0) throw new FormHelperError(`form.errors needs a name, as in form.errors('link').`);
    const errors = names.flatMap((name) => {
      const object = this.#data[name];
      if (typeof object !== 'object' || object === null)
        throw new FormHelperError(`form.errors needs an object as it.${name}. Pass one to the view.`);
      page.summarised.add(object);
      return formErrorsOf(object, name);
    });
    if (errors.length === 0) return html``;
    const items = errors.map(({ path, message, isGeneral }) =>
      element('li', {}, isGeneral ? message : element('a', { href: page.linkTo(path, page.form) }, message)),
    );
    const title = page.context.locale.t(
      errors.length === 1 ? 'There is a problem' : 'There are {count} problems',
      { count: errors.length },
    );
    const attributes = {
      class: page.form.theme.classes.summary,
      role: 'alert',
      tabindex: -1,
      autofocus: true,
    };
    return element('div', attributes, element('p', {}, title), element('ul', {}, items));
  }

  /** The optional script for confirmations, matching fields, and adding and moving rows. Print it once. */
  script(): SafeHtml {
    return element('script', { type: 'module', nonce: this.#page.context.cspNonce() }, raw(BROWSER_SCRIPT));
  }

  #opening({ method = 'post', confirm, ...attributes }: FormOptions): SafeHtml {
    const verb = method.toLowerCase();
    if (!METHODS.includes(verb))
      throw new FormHelperError(`A form cannot have the method "${method}". Use ${METHODS.join(', ')}.`);
    const { context } = this.#page;
    const action = attributes.action?.match(/^\/(?![/\\])/)
      ? context.urlFor(attributes.action)
      : attributes.action;
    const target = URL.parse(action ?? '', HERE);
    if (target?.protocol !== 'http:' && target?.protocol !== 'https:')
      throw new FormHelperError('The action of a form must be a path, or an http or https URL.');
    const tag = openTag('form', {
      method: verb === 'get' ? verb : 'post',
      ...attributes,
      action,
      'data-confirm': confirm,
    });
    if (verb === 'get') return tag;
    // Another site has no use for the token but to forge a request.
    const isOwn = target.origin === HERE || isOwnUrl(context.request, target.href);
    const token = isOwn ? hiddenInput(CSRF_FIELD, context.csrfToken()) : '';
    return html`${tag}${token}${verb === 'post' ? '' : hiddenInput(METHOD_FIELD, verb.toUpperCase())}`;
  }
}
