import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { FastifyInstance } from 'fastify';
import { html } from '../../support/safe-html.js';

const SCRIPT_PATH = '/_railkeep/reload.js';
const EVENTS_PATH = '/_railkeep/changes';

/** Tells the worker which version of the files a page is made from. */
export const VERSION_HEADER = 'x-railkeep-version';

// A hidden tab lets go of its connection, of which a browser has six, and catches up when it is shown.
const SCRIPT = `{
  const shown = new URL(document.currentScript.src).searchParams.get('version');
  let changes;
  const follow = () => {
    changes?.close();
    if (document.hidden) return;
    changes = new EventSource('${EVENTS_PATH}');
    changes.onmessage = ({ data }) => data === shown || location.reload();
  };
  document.addEventListener('visibilitychange', follow);
  follow();
}
`;

export function reloadScriptTag(version: string): string {
  return String(html`<script src="${SCRIPT_PATH}?version=${version}" defer></script>`);
}

/** Puts the script in whole pages. Not in the answer to a form, which a reload would send again. */
export function addReloadScript(fastify: FastifyInstance): void {
  fastify.addHook('onSend', ({ method, headers }, reply, payload, done) => {
    const version = headers[VERSION_HEADER];
    const isPage = method === 'GET' && String(reply.getHeader('content-type')).startsWith('text/html');
    if (!isPage || typeof payload !== 'string' || typeof version !== 'string') return done(null, payload);
    // A page need not close its body, and a fragment for a script has neither tag.
    const end =
      /<\/body>|<\/html>/i.exec(payload)?.index ?? (/^\s*<!doctype/i.test(payload) ? payload.length : -1);
    done(null, end < 0 ? payload : payload.slice(0, end) + reloadScriptTag(version) + payload.slice(end));
  });
}

/** Tells open pages when the files that they were made from have changed. */
export class LiveReload {
  version = randomUUID();
  readonly #pages = new Set<ServerResponse>();

  changed(): void {
    this.version = randomUUID();
    for (const page of this.#pages) this.#announce(page);
  }

  /** Answers the request if it is the script's. */
  serve({ url = '' }: IncomingMessage, response: ServerResponse): boolean {
    const [path] = url.split('?');
    if (path === SCRIPT_PATH) {
      response.writeHead(200, { 'content-type': 'text/javascript', 'cache-control': 'no-store' }).end(SCRIPT);
    } else if (path === EVENTS_PATH) {
      response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' });
      this.#pages.add(response.on('close', () => this.#pages.delete(response)));
      this.#announce(response);
    }
    return path === SCRIPT_PATH || path === EVENTS_PATH;
  }

  #announce(page: ServerResponse): void {
    page.write(`retry: 500\ndata: ${this.version}\n\n`);
  }
}
