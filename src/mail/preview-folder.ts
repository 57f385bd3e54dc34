import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles } from '../support/files.js';
import type { MailMessage } from './message.js';

const MOST_KEPT = 50;

/** A mail as it is kept. The content of its attachments is in base64. */
export interface KeptMail extends MailMessage {
  readonly id: string;
  readonly time: string;
}

/** Keeps development's latest mail in files, which outlast a restart and can come from a script. */
export class PreviewFolder {
  readonly #folder: string;
  #lastTime = 0;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Gives the mail's id. */
  keep(message: MailMessage): string {
    // Names sort by time, so no two get the same.
    this.#lastTime = Math.max(Date.now(), this.#lastTime + 1);
    const id = `${this.#lastTime}-${randomBytes(4).toString('hex')}`;
    const attachments = message.attachments.map((each) => ({
      ...each,
      content: Buffer.from(each.content).toString('base64'),
    }));
    const mail: KeptMail = { ...message, attachments, id, time: new Date().toISOString() };
    const file = join(this.#folder, id);
    mkdirSync(this.#folder, { recursive: true });
    writeFileSync(file, JSON.stringify(mail));
    renameSync(file, `${file}.json`);
    for (const old of this.#files().slice(MOST_KEPT)) rmSync(join(this.#folder, old), { force: true });
    return id;
  }

  /** Newest first. */
  all(): KeptMail[] {
    return this.#files().map(
      (name) => JSON.parse(readFileSync(join(this.#folder, name), 'utf8')) as KeptMail,
    );
  }

  #files(): string[] {
    return listFiles(this.#folder)
      .filter((name) => name.endsWith('.json'))
      .reverse();
  }
}
