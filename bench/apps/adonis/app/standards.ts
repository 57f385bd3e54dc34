import type { HttpContext } from '@adonisjs/core/http';
import type { NextFn } from '@adonisjs/core/types/http';
import { SECURITY_HEADERS } from '../../shared/settings.js';

const HEADERS = Object.entries(SECURITY_HEADERS);

/** Sets the security headers, and logs one line for each request. */
export default class Standards {
  async handle({ request, response, logger }: HttpContext, next: NextFn) {
    const started = performance.now();
    for (const [name, value] of HEADERS) response.header(name, value);
    await next();
    const [method, path, status] = [request.method(), request.url(), response.getStatus()];
    const durationMs = Math.round(performance.now() - started);
    logger.info({ method, path, status, durationMs }, `${method} ${path} ${status}`);
  }
}
