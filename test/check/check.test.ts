import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createAppFolder } from '../support/app-folder.js';
import { railkeep, serve } from '../support/command.js';
import { FAULTY } from './faulty-app.js';
import { SOUND } from './sound-app.js';

const env = { DATABASE_URL: process.env.TEST_DATABASE_URL };
const SLOW = { timeout: 240_000 };

const DRAFTS = 'src/controllers/drafts-controller.ts';
const SHOW = 'views/drafts/show.eta';
const TITEL = "Property 'titel' does not exist on type 'Post'. Did you mean 'title'?";

const FAULTS = [
  ['a type error in the code', 'src/services/faults.ts:2', "'string' is not assignable to type 'number'"],
  ['a misspelt property of what the action returns', `${SHOW}:2`, TITEL],
  ['a name that the action does not pass', `${SHOW}:3`, 'it.psot is not passed by DraftsController.show'],
  ['data that is read without "it."', `${SHOW}:4`, 'For data, write it.post.'],
  ['a missing await', `${SHOW}:5`, "'Promise<Post[]>' must have a '[Symbol.iterator]()'"],
  ['a value that may be null', `${SHOW}:6`, "'it.tag.note' is possibly 'null'"],
  ["a wrong argument for the application's helper", `${SHOW}:7`, "parameter of type 'number'"],
  ["a misspelt method of the application's helper", `${SHOW}:8`, "Did you mean 'badge'?"],
  ['too few arguments for a built-in helper', `${SHOW}:9`, 'Expected 2-3 arguments'],
  ['a misspelt form field', `${SHOW}:10`, TITEL],
  ['a misspelt form field beyond a relation', `${SHOW}:11`, "'nmae' does not exist on type 'Author'"],
  ['a link to no action', `${SHOW}:12`, 'Did you mean "posts.show"?'],
  ['a link that lacks a parameter', `${SHOW}:13`, 'Pass a value for: id.'],
  ['a missing partial', `${SHOW}:14`, 'no template views/drafts/nowhere.eta'],
  ['a missing component', `${SHOW}:15`, 'no template components/nowhere.eta'],
  ["a component's unknown parameter", `${SHOW}:16`, 'no parameter "limt"'],
  ["a component's missing parameter", `${SHOW}:17`, 'needs "post"'],
  ["a component's parameter of the wrong type", `${SHOW}:18`, 'is given the wrong "post"'],
  ["a built-in component's unknown parameter", `${SHOW}:19`, 'no parameter "arond"'],
  ['a section that is never printed', `${SHOW}:20`, "never prints section('itme')"],
  ['the wrong type for what a partial declares', `${SHOW}:21`, 'is given the wrong "writer"'],
  ['the lack of what a partial declares', `${SHOW}:22`, 'byline.eta needs "writer"'],
  ["a mistake in a grid's row", `${SHOW}:26`, TITEL],
  ['a mistake under a condition', `${SHOW}:24`, "Property 'hidden' does not exist"],
  ["a mistake in a partial, by its caller's data", 'views/drafts/line.eta:2', TITEL],
  ["a mistake in a partial, by its list's items", 'views/drafts/each-post.eta:1', TITEL],
  ['a mistake in a partial, by its declaration', 'views/drafts/declared.eta:2', TITEL],
  ['a declaration of an unknown type', 'views/drafts/declared.eta:3', "Cannot find name 'Psot'"],
  ['the one action of two that forgets a name', 'views/drafts/edit.eta:1', 'by DraftsController.update.'],
  ['a template that does not compile', 'views/drafts/broken.eta:2', 'Syntax error'],
  ['a mistake in a mail', 'views/mail/draft.text.eta:1', TITEL],
  ['a mistake in a layout', 'layouts/admin.eta:1', "'name' does not exist on type 'Post'"],
  ['a mistake in a rescue', 'rescues/not-found.eta:1', "Did you mean 'status'?"],
  ["a misspelt name of a component's data", 'components/badge.eta:1', "Did you mean 'total'?"],
  ['an action with no view', `${DRAFTS}:9`, 'no template views/drafts/viewless.eta'],
  ['the rendering of a missing view', `${DRAFTS}:10`, 'Did you mean "show"?'],
  ['a missing layout in a call', `${DRAFTS}:11`, 'no template layouts/wide.eta'],
  ['a missing layout in a decorator', `${DRAFTS}:12`, 'no template layouts/narrow.eta'],
  ['a bad allow path', `${DRAFTS}:13`, '"titel" in allow'],
  ['a second bad allow path in one controller', `${DRAFTS}:14`, '"author.nmae" in allow'],
  ['a link to no action in the code', `${DRAFTS}:15`, 'Did you mean "drafts.edit"?'],
  ['a missing mail', `${DRAFTS}:18`, 'no template views/mail/nothing.eta'],
  ['a missing service', 'src/services/faults.ts:4', 'Nothing provides Gateway'],
  ['a singleton that needs a request', 'src/services/faults.ts:6', 'The singleton Cache'],
  ['a model with no migration', 'src/migrations', 'create table tags'],
] as const;

describe('railkeep check', () => {
  it('reports every fault in one run, each once and at its line, and fails', SLOW, async () => {
    const app = await createAppFolder(FAULTY);
    const { status, stdout } = await railkeep(app.root, ['check'], { env });
    const findings = stdout.split(/\n(?! )/);

    for (const [fault, place, words] of FAULTS) {
      const found = findings.filter((each) => each.startsWith(`${place}: `));
      expect.soft(found, fault).toEqual([expect.stringContaining(words)]);
    }
    expect(stdout).toContain(`Found ${FAULTS.length} problems.`);
    expect(status).toBe(1);
  });

  it('is silent where it cannot know, makes no service, and leaves no file or database', SLOW, async () => {
    const app = await createAppFolder(SOUND);
    const { status, output } = await railkeep(app.root, ['check'], { env });

    expect(output).toMatch(/^No problems in the code or in \d+ templates\.\n$/);
    expect(status).toBe(0);
    expect(readdirSync(app.path('.railkeep'))).toEqual([]);
  });

  it('passes a new application while it is served, and says what a syntax error hides', SLOW, async () => {
    const app = await (await createAppFolder()).withEmptyDatabase();
    const server = await serve(app.root, ['dev']);
    expect(await railkeep(app.root, ['check'])).toMatchObject({ status: 0, stderr: '' });
    expect(await server.text('/')).toContain('Welcome');
    expect((await server.stop()).output).not.toContain('.railkeep');

    app.write({ 'test/broken.test.ts': '\nconst = 1;' });
    const unparsed = await railkeep(app.root, ['check']);
    expect(unparsed.stdout).toContain('test/broken.test.ts:2: ');
    expect(unparsed.stdout).toContain('did not get as far as the types of the templates');

    app.write({ 'test/broken.test.ts': '', 'src/loud.ts': "\nthrow new Error('Not today');" });
    const unloaded = await railkeep(app.root, ['check']);
    expect(unloaded.stdout).toContain('Cannot load src/loud.ts: Not today');
    expect(unloaded.stdout).toContain('once the application loads');
    expect(unloaded.status).toBe(1);
  });
});
