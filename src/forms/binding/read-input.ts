import { uploadsOf } from '../../http/bodies/uploads.js';
import type { Fields, HttpRequest } from '../../http/request-context.js';
import { isFormPost } from '../../http/request-traits.js';
import { isPlainObject } from '../../support/objects.js';
import { Input, type Sent } from './input.js';

/** A part of a request that values are bound from. `form` is the body, be it a form or JSON. */
export type BindSource = 'form' | 'query' | 'route';

// A body is held to limits.depth. This is for the query string, where it only keeps recursion short.
const MOST_STEPS = 256;
const STEP = /(?<=\[)[^[\]]+(?=\])|[^.[\]]+/g;

/** `order.lines[0][price]` gives order, lines, 0, price. A point inside brackets belongs to the name. */
export function stepsOf(name: string): string[] {
  const steps: string[] = [];
  // Not `matchAll`, which copies the pattern for each name.
  STEP.lastIndex = 0;
  for (let step = STEP.exec(name); step; step = STEP.exec(name)) {
    if (steps.push(step[0].trim()) === MOST_STEPS) break;
  }
  return steps;
}

/** The input at a path, in any letter case. */
export function inputAt(input: Input, path: readonly string[]): Input | undefined {
  return path.reduce<Input | undefined>((reached, name) => reached?.child(name), input);
}

/** Adds flat fields, except those that an earlier source has given. */
export function addFields(root: Input, fields: Fields): Input {
  for (const name of Object.keys(fields)) {
    const sent = fields[name];
    const input = root.reach(stepsOf(name));
    if (sent === undefined || ((input.values.length > 0 || input.json) && input.source !== fields)) continue;
    input.source = fields;
    if (typeof sent === 'string') input.values.push(sent);
    else for (const value of sent) input.values.push(value);
  }
  return root;
}

function addJson(input: Input, value: unknown): void {
  input.json = { value };
  if (typeof value !== 'object' || value === null) input.values.push(value as Sent);
  else for (const [name, child] of Object.entries(value)) addJson(input.reach([name]), child);
}

function addBody(root: Input, request: HttpRequest): void {
  const { body } = request;
  if (typeof body !== 'object' || body === null) return;
  if (isFormPost(request)) {
    addFields(root, body as Fields);
    for (const [name, file] of uploadsOf(request)) root.reach(stepsOf(name)).files.push(file);
  } else if (isPlainObject(body)) {
    root.json = { value: body };
    // A script that turns a form into JSON sends names such as "link.title".
    for (const [name, value] of Object.entries(body)) addJson(root.reach(stepsOf(name)), value);
  }
}

/** What the sources hold, the earlier winning. A route's values have no prefix, so they are put under it. */
export function readInput(
  request: HttpRequest,
  sources: readonly BindSource[],
  prefix: readonly string[] = [],
): Input {
  const root = new Input();
  if (sources.includes('route')) addFields(root.reach(prefix), request.params);
  if (sources.includes('form')) addBody(root, request);
  if (sources.includes('query')) addFields(root, request.query);
  return root;
}
