import { ComponentParam } from '../../views/component-param.js';
import { ComponentError } from '../../views/errors.js';
import { ViewComponent } from '../../views/view-component.js';
import type { BuiltInComponent } from '../../views/view-engine.js';

class Pagination extends ViewComponent {
  @ComponentParam() page!: { page: number; pages: number };
  /** The name of the page number in the query string. */
  @ComponentParam('string') name = 'page';
  /** How many numbers to show on each side of the current one. */
  @ComponentParam('integer') around = 2;
  @ComponentParam('string', { required: false }) label?: string;
  @ComponentParam(undefined, { required: false }) previous?: unknown;
  @ComponentParam(undefined, { required: false }) next?: unknown;

  data(): object {
    const { page: current, pages } = this.page;
    if (!Number.isInteger(current) || !Number.isInteger(pages)) {
      throw new ComponentError(
        "Give the pagination what paginate() gave, as in component('pagination', { page: it.links }).",
      );
    }
    const last = Math.max(pages, 1);
    return {
      current,
      numbers: last === 1 && current === 1 ? [] : numbersAround(Math.min(current, last), last, this.around),
      // Past the end, the way back is to the last page that exists.
      before: current > 1 ? Math.min(current - 1, last) : undefined,
      after: current < last ? current + 1 : undefined,
    };
  }
}

/** The first, the last and those near `centre`, with null for each gap. A gap of one shows its number. */
function numbersAround(centre: number, last: number, around: number): (number | null)[] {
  const from = centre - around <= 3 ? 1 : centre - around;
  const to = centre + around >= last - 2 ? last : centre + around;
  const near = Array.from({ length: to - from + 1 }, (_, index) => from + index);
  return [...(from > 1 ? [1, null] : []), ...near, ...(to < last ? [null, last] : [])];
}

export const pagination: BuiltInComponent = {
  type: Pagination,
  source: `\
<% const to = (number) => urlWith({ [it.name]: number === 1 ? null : number }) %>
<% if (it.numbers.length > 0) { %>
<nav class="pagination" aria-label="<%= it.label ?? t('Pages') %>">
<% if (it.before) { %>
  <a href="<%= to(it.before) %>" rel="prev"><%= it.previous ?? t('Previous') %></a>
<% } %>
<% for (const number of it.numbers) { %>
<% if (number === null) { %>
  <span class="gap" aria-hidden="true">…</span>
<% } else if (number === it.current) { %>
  <strong aria-current="page"><%= formatNumber(number) %></strong>
<% } else { %>
  <a href="<%= to(number) %>"><%= formatNumber(number) %></a>
<% } %>
<% } %>
<% if (it.after) { %>
  <a href="<%= to(it.after) %>" rel="next"><%= it.next ?? t('Next') %></a>
<% } %>
</nav>
<% } %>
`,
};
