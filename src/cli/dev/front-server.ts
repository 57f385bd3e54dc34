import {
  createServer,
  type IncomingMessage,
  request as send,
  type Server,
  type ServerResponse,
} from 'node:http';
import { pipeline } from 'node:stream';
import { failurePage } from './failure-page.js';
import { hostRefusal } from './hosts.js';
import { type LiveReload, VERSION_HEADER } from './live-reload.js';
import type { Supervisor } from './supervisor.js';

/** What the browser talks to. It outlives every restart, and holds requests back during one. */
export function createFrontServer(
  supervisor: Supervisor,
  reload: LiveReload,
  allowedHosts: readonly string[],
): Server {
  async function forward(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const outcome = await supervisor.current();
    const { version } = reload;
    const fail = (status: number, failure: string): void => {
      if (response.headersSent) return void response.destroy();
      response.writeHead(status, { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' });
      response.end(failurePage(failure, version));
    };
    if ('failure' in outcome) return fail(500, outcome.failure);
    if (response.destroyed) return;

    const { method, url: path } = request;
    const headers = { ...request.headers, [VERSION_HEADER]: version };
    const onward = send({ host: '127.0.0.1', port: outcome.port, method, path, headers }, (answer) => {
      response.writeHead(answer.statusCode!, answer.rawHeaders).flushHeaders();
      pipeline(answer, response, () => {});
    });
    onward.on('error', () => fail(502, 'The application stopped during this request. See the terminal.'));
    response.on('close', () => response.writableFinished || onward.destroy());
    request.pipe(onward);
  }

  return createServer((request, response) => {
    const refusal = hostRefusal(request, allowedHosts);
    if (refusal !== undefined) response.writeHead(403, { 'content-type': 'text/plain' }).end(refusal);
    else if (!reload.serve(request, response)) void forward(request, response);
  });
}
