import contentDisposition from 'content-disposition';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { isIP } from 'node:net';
import { ForbiddenError, NotFoundError } from '../http/errors.js';
import { HTML } from '../http/results/answer.js';
import { html, raw, type SafeHtml } from '../support/safe-html.js';
import type { Mailbox } from './message.js';
import type { KeptMail, PreviewFolder } from './preview-folder.js';

export const PREVIEW_PATH = '/_railkeep/mail';

const STYLE = raw(`
:root{color-scheme:light dark;--line:#8884}*{box-sizing:border-box}
body{margin:0;font:15px/1.45 system-ui,sans-serif;display:grid;grid-template-columns:19rem minmax(0,1fr);min-height:100vh}
nav{border-right:1px solid var(--line)}nav h1{font-size:1rem;margin:0;padding:1rem}
nav a{display:block;padding:.6rem 1rem;border-top:1px solid var(--line);color:inherit;text-decoration:none;overflow-wrap:anywhere}
nav a[aria-current]{background:#58f3}small{display:block;opacity:.75}
main{padding:1rem 1.5rem;overflow-wrap:anywhere}h2{margin:0 0 .5rem}h3{font-size:.85rem;margin:1.25rem 0 .4rem}
dl{display:grid;grid-template-columns:auto 1fr;gap:.1rem 1rem;margin:0}dt{opacity:.75;white-space:nowrap}dd{margin:0}
iframe,pre{width:100%;border:1px solid var(--line);border-radius:6px}iframe{height:55vh;background:#fff;color-scheme:light}
pre{margin:0;padding:1rem;white-space:pre-wrap}
@media(max-width:44rem){body{display:flex;flex-direction:column-reverse;justify-content:start}nav{border:0}main{padding:1rem}}`);

type Request = FastifyRequest<{ Params: { id?: string; index?: string } }>;

/** Adds the pages that show development's mail. */
export function servePreview(fastify: FastifyInstance, path: string, folder: PreviewFolder): void {
  function find(request: Request): { all: KeptMail[]; mail: KeptMail | undefined } {
    if (!isLocal(request))
      throw new ForbiddenError('Mail can be previewed only at localhost, from this machine.');
    const all = folder.all();
    const { id } = request.params;
    const mail = id === undefined ? all[0] : all.find((each) => each.id === id);
    if (id !== undefined && mail === undefined) throw new NotFoundError('This mail is no longer kept.');
    return { all, mail };
  }

  fastify.get(`${path}/:id?`, (request: Request, reply) => {
    const { all, mail } = find(request);
    return reply
      .type(HTML)
      .header('cache-control', 'no-store')
      .send(page(path, all, mail).toString());
  });
  fastify.get(`${path}/:id/:index`, (request: Request, reply) => {
    const attachment = find(request).mail!.attachments[Number(request.params.index)];
    if (attachment === undefined) throw new NotFoundError('This mail has no such attachment.');
    const disposition = contentDisposition(attachment.filename);
    return reply
      .header('content-disposition', disposition)
      .send(Buffer.from(String(attachment.content), 'base64'));
  });
}

/** Mail holds tokens. The host's name is checked too, since another site can point its own name here. */
function isLocal({ hostname, socket }: FastifyRequest): boolean {
  const isOwnName = /(?:^|\.)localhost$/.test(hostname) || isIP(hostname.replace(/^\[|\]$/g, '')) !== 0;
  return isOwnName && /^(?:(?:::ffff:)?127\.|::1$)/.test(socket.remoteAddress ?? '');
}

const listed = (mailboxes: readonly Mailbox[]): string =>
  mailboxes.map(({ name, address }) => (name === '' ? address : `${name} <${address}>`)).join(', ');

function page(path: string, all: readonly KeptMail[], shown: KeptMail | undefined): SafeHtml {
  const entry = (mail: KeptMail): SafeHtml =>
    html`<a href="${path}/${mail.id}" ${mail === shown ? raw('aria-current="page"') : ''}
      ><b>${mail.subject}</b><small>${listed(mail.to)}</small
      ><small>${new Date(mail.time).toLocaleString()}</small></a
    >`;
  const main =
    shown === undefined
      ? html`<h2>No mail yet</h2>
          <p>Mail that the application sends in development shows here, and goes nowhere else.</p>`
      : details(path, shown);
  return html`<!doctype html>
    <html lang="en">
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>${shown?.subject ?? 'Mail'}</title>
      <style>${STYLE}</style>
      <nav>
        <h1>Mail</h1>
        ${all.map(entry)}
      </nav>
      <main>${main}</main>
    </html>`;
}

function details(path: string, mail: KeptMail): SafeHtml {
  const files = mail.attachments.map(
    ({ filename }, index) => html`<a href="${path}/${mail.id}/${index}">${filename}</a> `,
  );
  const rows = Object.entries({
    From: listed([mail.from]),
    To: listed(mail.to),
    Cc: listed(mail.cc),
    Bcc: listed(mail.bcc),
    'Reply to': listed(mail.replyTo),
    ...mail.headers,
    Attachments: files,
  }).filter(([, value]) => value.length > 0);
  const frame = html`<h3>HTML</h3>
    <iframe
      title="The mail as HTML"
      sandbox="allow-popups allow-popups-to-escape-sandbox"
      srcdoc="${framed(mail)}"
    ></iframe>`;
  return html`<h2>${mail.subject}</h2>
    <dl>
      ${rows.map(
        ([name, value]) =>
          html`<dt>${name}</dt>
            <dd>${value}</dd>`,
      )}
    </dl>
    ${mail.html === undefined ? '' : frame}
    <h3>Plain text</h3>
    <pre>${mail.text}</pre>`;
}

/** The mail's HTML, with its inline images in place and links that open in a tab of their own. */
function framed({ html: markup = '', attachments }: KeptMail): string {
  const inlined = markup.replace(/cid:([^"'\s)>]+)/g, (whole, cid) => {
    const image = attachments.find((each) => each.cid === cid);
    return image === undefined ? whole : `data:${image.contentType ?? ''};base64,${String(image.content)}`;
  });
  return `${inlined}<base target="_blank">`;
}
