import { ComponentParam } from '../../views/component-param.js';
import { ViewComponent } from '../../views/view-component.js';
import type { BuiltInComponent } from '../../views/view-engine.js';

class FlashMessages extends ViewComponent {
  @ComponentParam(Array) keys = ['error', 'alert', 'warning', 'message', 'notice', 'success', 'info'];

  data(): object {
    return { urgent: ['error', 'alert', 'warning'] };
  }
}

export const flashMessages: BuiltInComponent = {
  type: FlashMessages,
  source: `\
<% for (const key of it.keys) for (const message of [flash.get(key) ?? []].flat()) { %>
<p class="flash flash-<%= key %>" role="<%= it.urgent.includes(key) ? 'alert' : 'status' %>"><%= message %></p>
<% } %>
`,
};
