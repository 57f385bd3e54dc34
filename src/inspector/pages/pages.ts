import { html, type SafeHtml } from '../../support/safe-html.js';
import type { Trace } from '../trace.js';
import { chainMarkup, kindMarkup, placeMarkup } from './failure-markup.js';
import { STYLE } from './style.js';
import { milliseconds, traceMarkup } from './trace-markup.js';

export const INSPECTOR_PATH = '/_railkeep/requests';

/** What stands in for the application's own error page. */
export function errorPage(trace: Trace): string {
  const failure = trace.failures[0]!;
  const [headline, ...more] = failure.message.split('\n');
  const body = html`<main>
    <header>
      ${kindMarkup(failure)}
      <h1>${headline || failure.name}</h1>
      ${more.length > 0 ? html`<p class="message">${more.join('\n')}</p>` : ''}
      <p class="soft">
        ${statusMarkup(trace)} ${trace.method} ${trace.path} ·
        <a href="${INSPECTOR_PATH}/${trace.id}">Open in the inspector</a>
      </p>
    </header>
    ${placeMarkup(failure)} ${chainMarkup(trace.failures.slice(1), 'Caused by')} ${traceMarkup(trace)}
  </main>`;
  return page(`${failure.name}: ${headline}`, 'crash', body);
}

/** The list of recent requests, beside the one that is chosen. */
export function inspectorPage(traces: readonly Trace[], chosen: Trace | undefined): string {
  const links = traces.map(
    (trace) =>
      html`<a href="${INSPECTOR_PATH}/${trace.id}" ${trace === chosen ? html`aria-current="page"` : ''}>
        <code>${statusMarkup(trace)} ${trace.method} ${trace.path}</code>
        <small>${summaryOf(trace)}</small>
      </a>`,
  );
  const body = html`<nav aria-label="Recent requests">
      <h2>Recent requests</h2>
      ${links}
    </nav>
    <main>${chosen ? detailMarkup(chosen) : NOTHING}</main>`;
  return page('Railkeep inspector', 'inspector', body);
}

const NOTHING = html`<h1>No request to show</h1>
  <p class="soft">
    Open a page of your application, then <a href="${INSPECTOR_PATH}">look again</a>. The list starts afresh
    when you change code.
  </p>`;

function detailMarkup(trace: Trace): SafeHtml {
  return html`<h1>${trace.method} ${trace.path}</h1>
    <p class="soft">${statusMarkup(trace)} · ${summaryOf(trace)}</p>
    ${chainMarkup(trace.failures, 'Error')} ${traceMarkup(trace)}`;
}

function summaryOf({ at, durationMs, queries: { count } }: Trace): string {
  const queries = `${count} ${count === 1 ? 'query' : 'queries'}`;
  return [at.toLocaleTimeString('en-GB'), milliseconds(durationMs), queries].join(' · ');
}

function statusMarkup({ status }: Trace): SafeHtml {
  const tone = { 2: 'good', 4: 'warn', 5: 'bad' }[Math.floor(status / 100)] ?? 'soft';
  return html`<b class="${tone}">${status}</b>`;
}

function page(title: string, kind: string, body: SafeHtml): string {
  return String(
    html`<!doctype html>
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>${title}</title>
          <link rel="icon" href="data:," />
          <style>${STYLE}</style>
        </head>
        <body class="${kind}">
          ${body}
        </body>
      </html>`,
  );
}
