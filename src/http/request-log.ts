import {
  LogController,
  type FastifyBaseLogger,
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
} from 'fastify';
import { pathOf } from './request-traits.js';

const SECRET_PARAMETER = /:\w*(?:token|secret|password|signature|key|code)/i;

/** Logs one line for each request. Fastify's own lines hold the query string, where tokens often are. */
export class RequestLog extends LogController {
  override incomingRequest(): void {}

  override requestCompleted(
    error: Error | null | undefined,
    request: FastifyRequest,
    reply: FastifyReply,
  ): void {
    const pattern = request.routeOptions.url;
    const path = pattern !== undefined && SECRET_PARAMETER.test(pattern) ? pattern : pathOf(request);
    const { method } = request;
    const { statusCode: status } = reply;
    const details = { method, path, status, durationMs: Math.round(reply.elapsedTime * 10) / 10 };
    if (error) reply.log.error({ ...details, err: error }, 'The response broke off');
    else reply.log.info(details, `${method} ${path} ${status}`);
  }

  /** The parser's error holds the raw request, cookies and all. */
  override clientError(
    logger: FastifyBaseLogger,
    _server: FastifyInstance,
    error: Error,
    label: string,
  ): void {
    logger.trace({ code: (error as NodeJS.ErrnoException).code }, `client ${label}`);
  }
}
