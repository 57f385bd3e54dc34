import type { Locale } from '../i18n/locale.js';
import { currentUnit } from '../record/unit/ambient.js';
import { InvalidMailError } from './errors.js';
import type { MailRenderer } from './mail-renderer.js';
import {
  oneLine,
  toAttachment,
  toHeaders,
  toMailbox,
  toMailboxes,
  type MailAddress,
  type MailAttachment,
  type MailMessage,
} from './message.js';

type Addresses = MailAddress | readonly MailAddress[];

/** Who a mail is for, and what its template is given. */
export interface MailOptions {
  readonly to?: Addresses;
  readonly cc?: Addresses;
  readonly bcc?: Addresses;
  readonly replyTo?: Addresses;
  /** The setting `mail.from` unless given. */
  readonly from?: MailAddress;
  /** Unless given, what the template puts in `bag.subject`. */
  readonly subject?: string;
  /** What the template sees as `it`. */
  readonly data?: object;
  /** A name in layouts/, or `false` for none. Unless given, `mail` if it exists. */
  readonly layout?: string | false;
  /** The request's, or a tag such as `de`. The application's own unless given. */
  readonly locale?: Locale | string;
  readonly attachments?: readonly MailAttachment[];
  readonly headers?: Readonly<Record<string, string>>;
}

/** Hands over a mail once nothing can roll it back. */
export type Post = (label: string, message: MailMessage) => void;

/**
 * Sends mail from the templates in views/mail/. Any service can ask for it.
 *
 * @example await this.mailer.send('welcome', { to: user.email, subject: 'Welcome', data: { user } });
 */
export class Mailer {
  readonly #renderer: MailRenderer;
  readonly #from: MailAddress | undefined;
  readonly #post: () => Post;

  /** @internal `post` throws where there is no way to send. */
  constructor(renderer: MailRenderer, from: MailAddress | undefined, post: () => Post) {
    this.#renderer = renderer;
    this.#from = from;
    this.#post = post;
  }

  /**
   * Renders a mail now, and has it delivered once the current unit of work commits, and never if it rolls back.
   * Delivery is not waited for; its failure is logged.
   */
  async send(template: string, options: MailOptions): Promise<void> {
    const post = this.#post();
    const message = await this.render(template, options);
    const unit = currentUnit();
    if (unit === undefined) post(template, message);
    else unit.afterCommit(() => post(template, message));
  }

  /** The mail that `send` would deliver. */
  async render(template: string, options: MailOptions): Promise<MailMessage> {
    const { from = this.#from, layout, data, locale } = options;
    if (from === undefined)
      throw new InvalidMailError(
        "The mail has no sender. Set mail: { from: 'hello@example.com' } in app.config.ts.",
      );
    const envelope = {
      from: toMailbox('from', from),
      to: toMailboxes('to', options.to),
      cc: toMailboxes('cc', options.cc),
      bcc: toMailboxes('bcc', options.bcc),
      replyTo: toMailboxes('replyTo', options.replyTo),
      headers: toHeaders(options.headers),
      attachments: (options.attachments ?? []).map(toAttachment),
    };
    if (envelope.to.length + envelope.cc.length + envelope.bcc.length === 0) {
      throw new InvalidMailError(`The mail "${template}" has no recipient. Give it "to", "cc" or "bcc".`);
    }
    const body = await this.#renderer.render({ template, layout, data, locale });
    const subject = options.subject ?? body.subject;
    if (typeof subject !== 'string' || oneLine(subject) === '') {
      throw new InvalidMailError(
        `The mail "${template}" has no subject. Pass one, or set bag.subject in its template.`,
      );
    }
    return { ...envelope, ...body, subject: oneLine(subject) };
  }
}
