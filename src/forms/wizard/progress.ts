import { randomBytes } from 'node:crypto';
import type { Fields, RequestContext } from '../../http/request-context.js';
import { bodyField } from '../../http/request-traits.js';
import { Sealer } from '../../http/session/sealer.js';

/** The field that carries a wizard's progress. */
export const PROGRESS_FIELD = '_wizard';

/** The button that goes back, whose value is the name of a step. */
export const BACK_FIELD = '_back';

const SESSION_KEY = '_wizardKey';

/** The step that a form shows, and the fields that were posted for each step. */
export interface Progress {
  readonly step: string;
  readonly answers: Readonly<Record<string, Fields>>;
}

/**
 * Progress travels in the form, so it has no cookie's size to fit and each tab has its own. It may hold a
 * password, so it is sealed, with a key that only this visitor's session has.
 */
function sealerFor({ session }: RequestContext, wizard: string): Sealer {
  if (!session.has(SESSION_KEY)) session.set(SESSION_KEY, randomBytes(32).toString('base64url'));
  return new Sealer([session.get(SESSION_KEY) as string], `wizard ${wizard}`);
}

export function sealProgress(context: RequestContext, wizard: string, progress: Progress): string {
  return sealerFor(context, wizard).seal(JSON.stringify(progress));
}

/** Undefined unless the request carries this visitor's progress in this wizard. */
export function openProgress(context: RequestContext, wizard: string): Progress | undefined {
  const token = bodyField(context.request, PROGRESS_FIELD);
  const text = typeof token === 'string' ? sealerFor(context, wizard).open(token) : undefined;
  return text === undefined ? undefined : (JSON.parse(text) as Progress);
}
