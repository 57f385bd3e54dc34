import type { RequestContext } from '../../http/request-context.js';
import { classOf } from '../../validation/class-of.js';
import { rulesOf } from '../../validation/declarations.js';
import { errorsOf } from '../../validation/error-list.js';
import { rejectInput, rejectionMessageOf } from '../../validation/rejected-input.js';
import type { Sender } from '../../values/typed-value.js';
import { heldBy } from '../shape/held.js';
import { chosenTexts } from '../shape/key-text.js';
import type { Member } from '../shape/members.js';
import type { AutoLoad } from './auto-load.js';
import type { Input } from './input.js';

/** An object, and what was sent for it or for one of its members. */
export interface Job {
  readonly holder: object;
  readonly input: Input;
}

/** The binding of one parameter in one request. */
export class Binding {
  readonly context: RequestContext;
  readonly autoLoad: AutoLoad;
  readonly #rejected: [holder: object, property: string][] = [];

  constructor(context: RequestContext, autoLoad: AutoLoad) {
    this.context = context;
    this.autoLoad = autoLoad;
  }

  senderOf(input: Input): Sender {
    return { context: this.context, isProgram: input.json !== undefined };
  }

  /** Makes the holder invalid until the member is given another value, and keeps the text to show again. */
  reject(holder: object, member: Member, text: string, problem: string, message?: string): void {
    rejectInput(holder, member.name, text, problem, readerOf(holder, member), message);
    this.#rejected.push([holder, member.name]);
  }

  /** Rejects an empty value, in the words of the member's own rule if it has any. */
  rejectEmpty(holder: object, member: Member): void {
    const rules = rulesOf(classOf(holder)).get(member.name) ?? [];
    const worded = rules.find(({ rule, options }) => rule.browser?.required && options.message !== undefined);
    this.reject(holder, member, '', 'is required', worded?.options.message);
  }

  /** Puts the rejections in the error lists now, for an action that looks there without validating. */
  reportRejections(): void {
    for (const [holder, property] of this.#rejected) {
      const message = rejectionMessageOf(holder, property);
      if (message !== undefined) errorsOf(holder).add(property, message);
    }
  }
}

/** A relation's property is always the same handle, so its value has to be read another way. */
function readerOf(holder: object, member: Member): (() => unknown) | undefined {
  if (member.kind !== 'record' || member.relation === undefined) return undefined;
  if (member.relation.kind !== 'reference') return () => heldBy(holder, member);
  return () => chosenTexts(holder, member)[0] ?? heldBy(holder, member)[0];
}
