import { humanize } from '../../support/naming.js';
import { html, type SafeHtml } from '../../support/safe-html.js';
import type { Capped, Entry, Trace, TracedQuery, TracedTemplate } from '../trace.js';

export const milliseconds = (value: number): string => `${value.toFixed(value < 100 ? 1 : 0)} ms`;

/** What a request did, in the order in which it did it. */
export function traceMarkup({ route, filters, input, bound, queries, templates }: Trace): SafeHtml[] {
  const routed: Entry[] = route ? [[route.pattern, route.action]] : [];
  const filtered = filters.map(({ name, phase, stopped }): Entry => {
    return [humanize(phase), stopped ? `${name} answered the request` : name];
  });
  const inOrder = templates.items.toSorted((a, b) => a.startedAt - b.startedAt);
  return [
    section('Route', routed.map(entryRow)),
    section('Filters', filtered.map(entryRow)),
    section('Sent', input.map(entryRow)),
    section('Bound values', bound.map(entryRow)),
    section('SQL', queries.items.map(queryRow), totalOf(queries)),
    section('Templates', inOrder.map(templateRow), totalOf(templates)),
  ];
}

function section(title: string, rows: readonly SafeHtml[], note = ''): SafeHtml {
  if (rows.length === 0) return html`<h2>${title} <small>None</small></h2>`;
  return html`<h2>${title} <small>${note}</small></h2>
    <div class="card">
      <table>
        ${rows}
      </table>
    </div>`;
}

function totalOf({ count, items, totalMs }: Capped<unknown>): string {
  const total = `${count} in ${milliseconds(totalMs)}`;
  return count > items.length ? `${total}, of which the first ${items.length} are kept` : total;
}

const entryRow = ([name, value]: Entry): SafeHtml =>
  html`<tr>
    <th scope="row">${name}</th>
    <td>${value}</td>
  </tr>`;

function queryRow(query: TracedQuery, _index: number, all: readonly TracedQuery[]): SafeHtml {
  const notes = query.parameters.map((value, index) => html`<span>$${index + 1} = ${value}</span> `);
  const times = all.filter(({ sql }) => sql === query.sql).length;
  if (times > 1) notes.push(html`<span class="warn">run ${times} times</span>`);
  return timedRow(html`${query.sql}<small>${notes}</small>`, query);
}

const templateRow = (template: TracedTemplate): SafeHtml =>
  timedRow(html`<div style="padding-left: ${template.depth * 1.25}rem">${template.file}</div>`, template);

function timedRow(content: SafeHtml, { durationMs, failed }: TracedQuery | TracedTemplate): SafeHtml {
  return html`<tr>
    <td class="${failed ? 'bad' : ''}">${content}</td>
    <td class="time">${failed ? 'failed, ' : ''}${milliseconds(durationMs)}</td>
  </tr>`;
}
