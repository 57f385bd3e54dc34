import type { FastifyInstance } from 'fastify';
import { join } from 'node:path';
import type { Container } from '../container/container.js';
import type { ServiceRegistry } from '../container/installer.js';
import type { Logger } from '../container/logger.js';
import type { Rendering } from '../http/web-server-options.js';
import { ConfigError } from '../support/errors.js';
import { ErrorReports } from './error-reports.js';
import type { MailConfig } from './mail-config.js';
import { MailRenderer } from './mail-renderer.js';
import { Mailer, type Post } from './mailer.js';
import { toMailbox, toMailboxes, type Delivery, type MailAddress } from './message.js';
import { Outbox } from './outbox.js';
import { PostOffice } from './post-office.js';
import { PreviewFolder } from './preview-folder.js';
import { PREVIEW_PATH, servePreview } from './preview-pages.js';
import { SmtpDelivery } from './smtp-delivery.js';

export interface MailSetup {
  readonly config: MailConfig;
  readonly root: string;
  readonly mode: 'development' | 'test' | 'production';
  readonly log: Logger;
}

// Lets mail be tried out before it is configured.
const STAND_IN_SENDER = 'railkeep@localhost';
const ERROR_INTERVAL_MS = 10 * 60 * 1000;

const NO_SERVER =
  'There is no server to send mail through. Set SMTP_URL, or mail.transport in app.config.ts.';

/** What mail adds to an application. */
export class MailFeature {
  /** Set where logged errors are to be mailed. */
  readonly reports: ErrorReports | undefined;
  readonly #from: MailAddress | undefined;
  readonly #outbox = new Outbox();
  readonly #office: PostOffice | undefined;
  #preview: PreviewFolder | undefined;
  #previewUrl = PREVIEW_PATH;
  #container: Container | undefined;

  constructor(setup: MailSetup) {
    const { config, mode, log } = setup;
    const delivers = config.deliver ?? mode === 'production';
    const delivery = delivers ? smtpDelivery(config) : this.#standIn(setup);
    this.#office = delivery && new PostOffice(delivery, log);
    this.#from = config.from ?? (delivers ? undefined : STAND_IN_SENDER);
    if (config.from !== undefined) {
      toMailbox('mail.from', config.from);
      if (delivery === undefined) throw new ConfigError(NO_SERVER);
    }
    this.reports = this.#reportsFor(config);
  }

  install(services: ServiceRegistry, rendering: Rendering): void {
    const renderer = new MailRenderer(rendering, () => this.#container!);
    services.register(Mailer, { useValue: new Mailer(renderer, this.#from, () => this.#post()) });
    services.register(Outbox, { useValue: this.#outbox });
    this.#previewUrl = rendering.urls.basePath + PREVIEW_PATH;
  }

  /** Called once the web server has been made. */
  attach(fastify: FastifyInstance, container: Container): void {
    this.#container = container;
    if (this.#preview !== undefined) servePreview(fastify, this.#previewUrl, this.#preview);
  }

  /** Waits for the mail that is on its way. */
  async close(): Promise<void> {
    await this.#office?.idle();
    this.reports?.close();
    await this.#office?.close();
  }

  #post(): Post {
    const office = this.#office;
    if (office === undefined) throw new ConfigError(NO_SERVER);
    return (label, message) => office.post(label, message);
  }

  #standIn({ mode, root, log }: MailSetup): Delivery {
    if (mode === 'test') return { deliver: async (message) => void this.#outbox.messages.push(message) };
    if (mode === 'production')
      return { deliver: async () => log.info('A mail was dropped, since mail.deliver is false') };
    const preview = (this.#preview = new PreviewFolder(join(root, '.railkeep', 'mail')));
    return {
      deliver: async (message) =>
        log.info(`A mail is waiting at ${this.#previewUrl}/${preview.keep(message)}`),
    };
  }

  #reportsFor({ errorsTo, errorIntervalMs = ERROR_INTERVAL_MS }: MailConfig): ErrorReports | undefined {
    const to = toMailboxes('mail.errorsTo', errorsTo || []);
    if (to.length === 0) return undefined;
    if (this.#from === undefined)
      throw new ConfigError('The setting mail.errorsTo needs a sender. Set mail.from.');
    const from = toMailbox('mail.from', this.#from);
    const rest = {
      cc: [],
      bcc: [],
      replyTo: [],
      html: undefined,
      attachments: [],
      headers: { 'Auto-Submitted': 'auto-generated' },
    };
    // Its own failure is only a warning, which cannot call for another report.
    return new ErrorReports(errorIntervalMs, (subject, text) =>
      this.#office!.post('error report', { ...rest, from, to, subject, text }, 'warn'),
    );
  }
}

function smtpDelivery({ url, transport }: MailConfig): Delivery | undefined {
  if (transport !== undefined) return new SmtpDelivery(transport);
  if (url === undefined) return undefined;
  if (URL.parse(url) !== null && /^smtps?:\/\/./i.test(url)) return new SmtpDelivery(url);
  throw new ConfigError(
    'SMTP_URL, or mail.url, must be like smtps://user:password@smtp.example.com. Percent-encode the password.',
  );
}
