import type { FastifyRequest } from 'fastify';
import { escapeHtml } from '../../support/safe-html.js';
import { wantsJson } from '../request-traits.js';
import { HTML, type Answer } from '../results/answer.js';
import type { ErrorSummary } from './error-summary.js';

const STYLE =
  ':root{color-scheme:light dark}' +
  'body{font:1rem/1.5 system-ui,sans-serif;max-width:48rem;margin:15vh auto;padding:0 1rem}' +
  'p,pre{white-space:pre-wrap;overflow-wrap:anywhere}';

/** The answer for an error that needs no template: problem details for a JSON client, else a plain page. */
export function plainAnswer(request: FastifyRequest, summary: ErrorSummary): Answer {
  const { status, title, code, message, requestId } = summary;
  if (wantsJson(request)) {
    const body = JSON.stringify({ title, status, detail: message, code, requestId });
    return { status, type: 'application/problem+json; charset=utf-8', body };
  }
  const tag = message.includes('\n') ? 'pre' : 'p';
  const body = [
    '<!doctype html><html lang="en"><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${status} ${title}</title><style>${STYLE}</style>`,
    `<main><h1>${status} ${title}</h1><${tag}>${escapeHtml(message)}</${tag}>`,
    `<p><small>Request ${escapeHtml(requestId)}</small></p></main></html>`,
  ].join('\n');
  return { status, type: HTML, body };
}
