import type { MailAddress } from './message.js';

/** The `mail` section of an application's configuration. */
export interface MailConfig {
  /** The sender of a mail that names none. */
  readonly from?: MailAddress | undefined;
  /** Such as `smtps://user:password@smtp.example.com`. SMTP_URL unless given. */
  readonly url?: string | undefined;
  /** In place of `url`: anything that nodemailer's `createTransport` takes, such as SMTP options or a plugin. */
  readonly transport?: object | undefined;
  /** Whether mail really goes out. Unless given, only in production. */
  readonly deliver?: boolean | undefined;
  /** Who is told of logged errors. */
  readonly errorsTo?: MailAddress | readonly MailAddress[] | undefined;
  /** The least time between two such mails. 600,000 unless given. */
  readonly errorIntervalMs?: number | undefined;
}
