import type { Container } from '../container/container.js';
import type { Scope } from '../container/scope.js';
import { urlHelpers } from '../http/helpers/url-helpers.js';
import type { Rendering } from '../http/web-server-options.js';
import type { Locale } from '../i18n/locale.js';
import { TemplateNotFoundError } from '../views/errors.js';
import { constantHelpers, STANDARD_HELPERS } from '../views/helpers/standard-helpers.js';
import type { BuiltIns, PageContext } from '../views/page.js';

const FOLDER = 'views/mail';
const DEFAULT_LAYOUT = 'mail';
const TEXT = '.text';

/** What to render. */
export interface MailPage {
  readonly template: string;
  readonly layout: string | false | undefined;
  readonly data: object | undefined;
  readonly locale: Locale | string | undefined;
}

interface MailContext extends PageContext {
  readonly locale: Locale;
}

export interface MailBody {
  /** What the template put in `bag.subject`. */
  readonly subject: unknown;
  readonly html: string | undefined;
  readonly text: string;
}

/** Renders a mail's HTML and its plain text. */
export class MailRenderer {
  readonly #views: Rendering['views'];
  readonly #helpers: BuiltIns<MailContext>;
  readonly #locales: Rendering['locales'];
  readonly #container: () => Container;

  constructor({ views, urls, files, locales }: Rendering, container: () => Container) {
    this.#views = views;
    this.#locales = locales;
    this.#helpers = {
      ...STANDARD_HELPERS,
      ...constantHelpers(urlHelpers(urls, files, true)),
      locale: ({ context }) => context.locale,
      t: ({ context }) => context.locale.t.bind(context.locale),
    };
    this.#container = container;
  }

  async render(page: MailPage): Promise<MailBody> {
    const { templates } = this.#views;
    const { layout } = page;
    // A layout that is named must exist, for at least one of the two parts.
    if (layout && !templates.has('layouts', layout) && !templates.has('layouts', layout + TEXT)) {
      throw new TemplateNotFoundError(templates.describeMissing('layouts', layout));
    }
    const locale =
      typeof page.locale === 'object' ? page.locale : this.#locales.choose({ chosen: [page.locale] });
    const context: MailContext = { bag: {}, locale };
    const scope = this.#container().createScope();
    try {
      const html = await this.#renderPart(page, '', context, scope);
      const text = await this.#renderPart(page, TEXT, context, scope);
      const { subject } = context.bag;
      if (text !== undefined) return { subject, html, text: unescape(text) };
      if (html !== undefined) return { subject, html, text: await textFrom(html) };
      throw new TemplateNotFoundError(templates.describeMissing(FOLDER, page.template));
    } finally {
      await scope.dispose();
    }
  }

  async #renderPart(
    { template, layout, data }: MailPage,
    ending: string,
    context: MailContext,
    scope: Scope,
  ): Promise<string | undefined> {
    const { templates } = this.#views;
    if (!templates.has(FOLDER, template + ending)) return undefined;
    const name = (layout || DEFAULT_LAYOUT) + ending;
    const layouts =
      layout !== false && templates.has('layouts', name) ? [templates.get('layouts', name)] : [];
    return this.#views.renderAs(
      'mail',
      this.#helpers,
      { view: templates.get(FOLDER, template + ending), layouts, data },
      context,
      scope,
    );
  }
}

const CHARACTERS: Record<string, string> = {
  '&quot;': '"',
  '&amp;': '&',
  '&#39;': "'",
  '&lt;': '<',
  '&gt;': '>',
};

/** Every template escapes, so that none is unsafe wherever it is used. Plain text has that undone. */
const unescape = (markup: string): string =>
  markup.replace(/&(?:quot|amp|#39|lt|gt);/g, (entity) => CHARACTERS[entity]!);

async function textFrom(html: string): Promise<string> {
  const { convert } = await import('html-to-text');
  const headings = ['h1', 'h2', 'h3', 'h4', 'h5', 'h6'].map((selector) => ({
    selector,
    options: { uppercase: false },
  }));
  return convert(html, {
    wordwrap: false,
    selectors: [
      ...headings,
      { selector: 'a', options: { hideLinkHrefIfSameAsText: true, linkBrackets: ['<', '>'] } },
      { selector: 'img', format: 'skip' },
      { selector: 'title', format: 'skip' },
      { selector: 'tr', format: 'block', options: { leadingLineBreaks: 1, trailingLineBreaks: 1 } },
      ...['td', 'th'].map((selector) => ({ selector, format: 'inlineSurround', options: { suffix: ' ' } })),
    ],
  });
}
