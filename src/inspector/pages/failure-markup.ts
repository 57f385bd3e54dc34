import { html, type SafeHtml } from '../../support/safe-html.js';
import type { Excerpt, Failure, StackFrame } from '../trace.js';

export const kindMarkup = ({ name, code }: Failure): SafeHtml =>
  html`<p class="kind bad">${name}${code && html`<code>${code}</code>`}</p>`;

/** Errors one after another, of which the first is under `heading` and the rest are its causes. */
export function chainMarkup(failures: readonly Failure[], heading: string): SafeHtml[] {
  return failures.map(
    (failure, index) =>
      html`<h2>${index === 0 ? heading : 'Caused by'}</h2>
        ${kindMarkup(failure)}
        <p class="message">${failure.message}</p>
        ${placeMarkup(failure)}`,
  );
}

/** The source, the application's own frames, and the whole stack folded away. */
export function placeMarkup({ excerpt, frames }: Failure): SafeHtml {
  if (frames.length === 0) return html``;
  const own = frames.filter(({ isOwn }) => isOwn);
  const whole = html`<details>
    <summary>The whole stack</summary>
    ${framesMarkup(frames)}
  </details>`;
  return html`<div class="card">
    ${excerpt && excerptMarkup(excerpt)} ${own.length > 1 ? framesMarkup(own) : ''}
    ${own.length < frames.length ? whole : ''}
  </div>`;
}

function excerptMarkup({ file, line, firstLine, lines }: Excerpt): SafeHtml {
  const rows = lines.map((text, index) => {
    const content = html`<i>${firstLine + index}</i>${text}`;
    return firstLine + index === line
      ? html`<span aria-current="true">${content}</span>`
      : html`<span>${content}</span>`;
  });
  return html`<p><code>${file}:${line}</code></p>
    <pre class="source" tabindex="0">${rows}</pre>`;
}

function framesMarkup(frames: readonly StackFrame[]): SafeHtml {
  const rows = frames.map(
    ({ name, place, isOwn }) =>
      html`<tr>
        <th scope="row">${name || 'anonymous'}</th>
        <td class="${isOwn ? '' : 'soft'}">${place}</td>
      </tr>`,
  );
  return html`<table>
    ${rows}
  </table>`;
}
