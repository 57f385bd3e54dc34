import type { Transporter } from 'nodemailer';
import { retry } from '../support/retry.js';
import { MailRefusedError } from './errors.js';
import type { Delivery, MailMessage } from './message.js';

const PATIENTLY = retry().times(3).when(isTemporary).backOff({ initialMs: 1000, factor: 4 });
// Nodemailer would wait two minutes to connect and ten for a reply, and shutdown waits for it.
const TIME_OUTS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 60_000 };

/** Sends through nodemailer, which the first mail loads. */
export class SmtpDelivery implements Delivery {
  readonly #options: object;
  #transporter: Promise<Transporter> | undefined;

  constructor(transport: string | object) {
    // A pool keeps a burst of mail to five connections.
    this.#options = typeof transport === 'string' ? { url: transport, pool: true, ...TIME_OUTS } : transport;
  }

  async deliver(message: MailMessage): Promise<void> {
    const transporter = await (this.#transporter ??= this.#open());
    const { to, cc, bcc, replyTo, attachments } = message;
    const options = {
      ...message,
      to: [...to],
      cc: [...cc],
      bcc: [...bcc],
      replyTo: [...replyTo],
      attachments: attachments.map((each) => ({ ...each, content: Buffer.from(each.content) })),
    };
    const { rejected = [] } = await PATIENTLY.run(() => transporter.sendMail(options));
    if (rejected.length > 0)
      throw new MailRefusedError(
        `The server refused ${rejected.length} of the recipients; the others were sent the mail.`,
      );
  }

  async close(): Promise<void> {
    (await this.#transporter)?.close();
  }

  async #open(): Promise<Transporter> {
    const { createTransport } = await import('nodemailer');
    return createTransport(this.#options);
  }
}

/** The server said "later", or was never reached. After a broken connection the mail may have gone already. */
function isTemporary(error: unknown): boolean {
  const { responseCode = 0, syscall } = error as { responseCode?: number; syscall?: string };
  return (responseCode >= 400 && responseCode < 500) || syscall === 'connect';
}
