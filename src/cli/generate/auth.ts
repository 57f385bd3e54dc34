import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { CONFIG_FILE } from '../../application/project.js';
import { Property } from '../../record/decorators/columns.js';
import { ValidateIsUnique } from '../../record/decorators/rules.js';
import { isFileWithin, listFiles } from '../../support/files.js';
import { CommandError } from '../errors.js';
import { OWN_FOLDER } from '../own-package.js';
import { draftClass } from './draft-model.js';
import { MIGRATE } from './model-generators.js';
import type { Workspace } from './workspace.js';
import type { Changes, Files } from './write-changes.js';

const TEMPLATES = join(OWN_FOLDER, 'templates', 'auth');
const LAYOUT = 'layouts/default.eta';
const MENU = "<%= component('account-menu') %>";
const CONTROLLERS = ['SignUpsController', 'SessionsController', 'PasswordResetsController'];

const ADVICE = `${MIGRATE}
Visitors sign up at /signup. Put @Filter(RequireLogin) on the controllers that need a user.
In development, mail is shown at /_railkeep/mail. To send it, a server needs MAIL_FROM, SMTP_URL and APP_ORIGIN.`;

export async function generateAuth(workspace: Workspace): Promise<Changes> {
  const { config, source } = workspace.project;
  const existing = workspace.model('User');
  if (config.auth !== undefined || existing !== undefined) {
    const cause = existing ? `${workspace.fileOf(existing)} has a model User` : `${CONFIG_FILE} has "auth"`;
    throw new CommandError(
      `Nothing was written, because ${cause} already. See docs/authentication.md to build on it.`,
    );
  }
  for (const name of CONTROLLERS) workspace.claim(name, workspace.sourceFile('controllers', name));
  const edits = { ...editConfig(workspace), ...editLayout(workspace) };

  const files = listFiles(TEMPLATES)
    .filter((file) => isFileWithin(TEMPLATES, file))
    .map((file) => {
      const text = readFileSync(join(TEMPLATES, file), 'utf8')
        .replaceAll('../../src/', `../../${source}/`)
        .replaceAll(".get('/", `.get('${workspace.basePath}/`);
      return [file.replace(/^src\//, `${source}/`), text];
    });
  // The columns of templates/auth/src/models/user.ts.
  const user = draftClass('User', () => ({
    name: Property('string', { length: 100 }),
    email: [Property('string'), ValidateIsUnique({ ignoreCase: true })],
    passwordHash: Property('string'),
  }));
  return {
    files: { ...(await workspace.migrationFor(user)), ...Object.fromEntries(files) },
    edits,
    advice: ADVICE,
  };
}

function editConfig(workspace: Workspace): Files {
  const { config, source } = workspace.project;
  const original = workspace.read(CONFIG_FILE) ?? '';
  let text = original.replaceAll('\r\n', '\n');
  const insertAfter = (place: RegExp, addition: string, needed: string): void => {
    if (!place.test(text)) throw lacking(needed);
    text = text.replace(place, (found) => found + addition);
  };

  const settings = ['auth: { user: User },'];
  if (config.session === undefined) {
    settings.push('// In the database, so that logging out or resetting a password really ends a session.');
    settings.push("session: { store: 'database' },");
  } else if (config.session.store !== 'database') {
    const needed = "session: { store: 'database' }";
    if (config.session.store !== undefined) throw lacking(needed);
    insertAfter(/^\s*session:\s*\{/m, " store: 'database',", needed);
  }
  if (config.mail === undefined) settings.push('mail: { from: process.env.MAIL_FROM },');
  const shape = '"export default defineConfig({ ... })"';
  insertAfter(
    /^export default (?:defineConfig\(\s*)?\{/m,
    settings.map((line) => `\n  ${line}`).join(''),
    shape,
  );

  const line = `import { User } from './${posix.join(source, 'models/user.js')}';\n`;
  const firstImport = /^import [^;]*?from 'railkeep';?\n/m;
  text = firstImport.test(text) ? text.replace(firstImport, (found) => found + line) : line + text;
  return { [CONFIG_FILE]: withLineEndsOf(original, text) };
}

const lacking = (needed: string): CommandError =>
  new CommandError(`Nothing was written, because ${CONFIG_FILE} needs ${needed} first.`);

function editLayout(workspace: Workspace): Files {
  const original = workspace.read(LAYOUT);
  if (original === undefined || original.includes('account-menu')) return {};
  const text = original.replaceAll('\r\n', '\n');
  const inNav = text.replace(/^( *)(<nav\b.*?>)(.*)<\/nav>/m, `$1$2\n$1  $3\n$1  ${MENU}\n$1</nav>`);
  const candidates = [
    inNav,
    text.replace(/^( *)<\/nav>/m, `$1  ${MENU}\n$&`),
    text.replace(/<body.*?(?<!%)>/, `$&\n${MENU}`),
  ];
  const edited = candidates.find((each) => each !== text);
  return edited === undefined ? {} : { [LAYOUT]: withLineEndsOf(original, edited) };
}

const withLineEndsOf = (original: string, text: string): string =>
  original.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
