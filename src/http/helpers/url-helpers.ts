import { html, type SafeHtml } from '../../support/safe-html.js';
import { attributes, safeUrl, type Attributes } from '../../views/helpers/markup.js';
import { encodeComponent } from '../encode-component.js';
import type { PublicFiles } from '../public-files.js';
import type { HttpRequest } from '../request-context.js';
import { pathOf } from '../request-traits.js';
import type { UrlParameters } from '../results/action-result.js';
import { withQuery, type UrlBuilder } from '../routing/url-builder.js';

/** The helpers that make URLs and need no request. With `whole`, as in mail, each URL has the site's origin. */
export function urlHelpers(urls: UrlBuilder, files: PublicFiles, whole: boolean): Record<string, unknown> {
  const finish = (url: string): string => (whole && /^\/(?!\/)/.test(url) ? urls.absolute(url) : url);
  return {
    urlFor: (target: string, parameters?: UrlParameters): string => finish(urls.urlFor(target, parameters)),

    absoluteUrl: (target: string, parameters?: UrlParameters): string =>
      urls.absolute(urls.urlFor(target, parameters)),

    linkTo(text: unknown, url: unknown, more: Attributes = {}): SafeHtml {
      return html`<a${attributes({ href: finish(urls.mounted(safeUrl(url))), ...more })}>${text}</a>`;
    },

    asset(path: string): string {
      const name = path.replace(/^\//, '');
      const encoded = name.split('/').map(encodeComponent).join('/');
      return finish(`${urls.basePath}/${encoded}?v=${files.fingerprint(name)}`);
    },
  };
}

/** The request's own URL with some of its query changed. Null or undefined removes a name. */
export function urlWith(request: HttpRequest, changes: UrlParameters): string {
  // Two leading slashes would name another host.
  return withQuery(pathOf(request).replace(/^[/\\]+/, '/'), { ...request.query, ...changes });
}
