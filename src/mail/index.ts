export { InvalidMailError, MailRefusedError } from './errors.js';
export type { MailConfig } from './mail-config.js';
export { Mailer, type MailOptions } from './mailer.js';
export type { MailAddress, MailAttachment, MailMessage } from './message.js';
export { Outbox } from './outbox.js';
