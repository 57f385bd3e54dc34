import { InvalidMailError } from './errors.js';

/** One mailbox: `ada@example.com`, `Ada <ada@example.com>`, or its parts. Give a user's name as a part. */
export type MailAddress = string | { readonly name?: string | null | undefined; readonly address: string };

/** A file that goes with a mail. */
export interface MailAttachment {
  readonly filename: string;
  readonly content: string | Uint8Array;
  /** Told from the file's name unless given. */
  readonly contentType?: string;
  /** Lets the HTML show it, as `<img src="cid:logo">`. */
  readonly cid?: string;
}

export interface Mailbox {
  /** Empty where there is none. */
  readonly name: string;
  readonly address: string;
}

/** A mail that is ready to go. */
export interface MailMessage {
  readonly from: Mailbox;
  readonly to: readonly Mailbox[];
  readonly cc: readonly Mailbox[];
  readonly bcc: readonly Mailbox[];
  readonly replyTo: readonly Mailbox[];
  readonly subject: string;
  readonly text: string;
  readonly html: string | undefined;
  readonly attachments: readonly MailAttachment[];
  readonly headers: Readonly<Record<string, string>>;
}

/** Takes a message to where it goes. */
export interface Delivery {
  deliver(message: MailMessage): Promise<void>;
  close?(): Promise<void>;
}

const PART = String.raw`[^\s\p{Cc}@<>()[\]\\,;:"]+`;
const ADDRESS = new RegExp(`^${PART}@${PART}$`, 'u');
const NAMED = /^([^<>]*)<([^<>]*)>$/;

/** Text for a header, which holds one line. */
export const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();

/** Text is one mailbox and never a list, so what a user typed cannot add a recipient. */
export function toMailbox(field: string, given: MailAddress): Mailbox {
  const [, name, address = given] = (typeof given === 'string' && NAMED.exec(given.trim())) || [];
  const parts =
    typeof address === 'string' ? { name: name?.trim().replace(/^"(.*)"$/, '$1'), address } : address;
  const clean = typeof parts?.address === 'string' ? parts.address.trim() : '';
  if (ADDRESS.test(clean)) return { name: oneLine(parts.name ?? ''), address: clean };
  throw new InvalidMailError(
    `"${field}" needs one mail address, such as ada@example.com or { name, address }. Give several as an array.`,
  );
}

export const toMailboxes = (field: string, given: MailAddress | readonly MailAddress[] = []): Mailbox[] =>
  [given].flat().map((each) => toMailbox(field, each));

// These have options of their own, which check them.
const RESERVED_HEADER = /^(?:to|cc|bcc|from|reply-to|subject)$/i;

export function toHeaders(given: Readonly<Record<string, string>> = {}): Record<string, string> {
  const bad = Object.keys(given).find((name) => !/^[\w-]+$/.test(name) || RESERVED_HEADER.test(name));
  if (bad !== undefined) {
    throw new InvalidMailError(
      `${JSON.stringify(bad)} cannot be set in "headers". Use letters, digits and "-", or the option of that name.`,
    );
  }
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [name, oneLine(String(value))]));
}

/** Only these fields are passed on: given a `path` or `href`, nodemailer would read a file or fetch a URL. */
export function toAttachment({ filename, content, contentType, cid }: MailAttachment): MailAttachment {
  if (typeof filename !== 'string' || (typeof content !== 'string' && !(content instanceof Uint8Array))) {
    throw new InvalidMailError('An attachment needs a filename, and its content as text or bytes.');
  }
  return {
    filename: oneLine(filename),
    content,
    contentType: contentType && oneLine(contentType),
    cid: cid && oneLine(cid),
  };
}
