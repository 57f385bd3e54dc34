import { Controller } from '../../http/controller.js';
import { lines } from '../../scaffold/print-code.js';
import { camelCase, humanize, kebabCase } from '../../support/naming.js';
import { CommandError } from '../errors.js';
import { checkName, className, without } from './names.js';
import { printTest, testFile } from './print-tests.js';
import { SourceFile } from './source-file.js';
import type { Workspace } from './workspace.js';
import type { Changes } from './write-changes.js';

const BUILT_IN_COMPONENTS = ['flash', 'grid', 'pagination'];

export function generateController(workspace: Workspace, [typed = '', ...given]: readonly string[]): Changes {
  const name = className('a controller', typed, (words) => `${without('Controller')(words)}Controller`);
  const folder = kebabCase(without('Controller')(name));
  const actions = given.length > 0 ? [...new Set(given.map(actionName))] : ['index'];
  const path = workspace.sourceFile('controllers', name);
  workspace.claim(name, path);
  const urlOf = (action: string): string =>
    action === 'index' ? `/${folder}` : `/${folder}/${kebabCase(action)}`;
  const titleOf = (action: string): string => humanize(action === 'index' ? folder : action);

  const file = new SourceFile(path);
  const methods = actions.map((action) => lines(`  @${file.use('Get')}()`, `  ${action}() {}`));
  const views = actions.map((action) => {
    const view = `views/${folder}/${kebabCase(action)}.eta`;
    const title = titleOf(action);
    return [
      view,
      lines(
        `<% block('title', '${title}') %>`,
        `<h1>${title}</h1>`,
        `<p>This page is <code>${view}</code>.</p>`,
        '',
      ),
    ];
  });
  const tests = actions.map((action) =>
    printTest(
      `${urlOf(action)} is shown`,
      `  const page = await app.client().get('${workspace.basePath}${urlOf(action)}');`,
      '',
      '  expect(page.status).toBe(200);',
      `  expect(page.$('h1').text()).toBe('${titleOf(action)}');`,
    ),
  );
  return {
    files: {
      ...file.finish(`export class ${name} extends ${file.use('Controller')} {`, methods.join('\n\n'), '}'),
      ...Object.fromEntries(views),
      ...testFile('controllers', name, 'useTestApp').finish('const app = useTestApp();', tests),
    },
    advice: `See ${actions.map(urlOf).join(', ')}.`,
  };
}

function actionName(typed: string): string {
  const action = camelCase(checkName('an action', typed));
  if (!(action in Controller.prototype) && action !== 'then') return action;
  throw new CommandError(`"${typed}" cannot name an action: it means something else on every controller.`);
}

export function generateComponent(workspace: Workspace, [typed = '']: readonly string[]): Changes {
  const name = className('a component', typed, without('Component'));
  const tag = kebabCase(name);
  if (BUILT_IN_COMPONENTS.includes(tag)) {
    throw new CommandError(
      `"${tag}" is a built-in component. To replace it, write components/${tag}.eta by hand.`,
    );
  }
  const file = new SourceFile(`components/${tag}.ts`, [name]);
  return {
    files: {
      [`components/${tag}.eta`]: lines(
        `<section class="${tag}">`,
        '  <h2><%= it.title %></h2>',
        '  <%= section() %>',
        '</section>',
        '',
      ),
      ...file.finish(
        `export class ${name} extends ${file.use('ViewComponent')} {`,
        `  @${file.use('ComponentParam')}('string') title = '${humanize(name)}';`,
        '',
        '  /** What this returns is added to what the template sees. */',
        '  data() {',
        '    return {};',
        '  }',
        '}',
      ),
      ...testFile('components', name, 'useTestApp').finish(
        'const app = useTestApp();',
        printTest(
          `${tag} shows its title and body`,
          `  const { text } = await app.component('${tag}', { title: 'Hello' }, { sections: { body: 'there' } });`,
          '',
          "  expect(text).toBe('Hello there');",
        ),
      ),
    },
    advice: `Use it in a template: <%= component('${tag}', { title: 'Hello' }) %>`,
  };
}

export function generateFilter(workspace: Workspace, [typed = '']: readonly string[]): Changes {
  const name = className('a filter', typed);
  const path = workspace.sourceFile('filters', name);
  workspace.claim(name, path);
  const file = new SourceFile(path, [name]);
  const test = testFile('filters', name, 'callFilter');
  test.import(path, name);
  return {
    files: {
      ...file.finish(
        `export class ${name} implements ${file.use('ActionFilter', 'type ')} {`,
        "  /** To stop the request, return false or a result, such as `context.redirect('/')`. */",
        `  perform(context: ${file.use('FilterContext', 'type ')}) {`,
        `    context.log.debug({ action: context.action }, '${name} ran');`,
        '  }',
        '}',
      ),
      ...test.finish(
        printTest(
          `${name} lets a request through`,
          `  const { passed } = await callFilter(new ${name}(), { url: '/', session: {} });`,
          '',
          '  expect(passed).toBe(true);',
        ).trimStart(),
      ),
    },
    advice: `Put @Filter(${name}) on a controller or an action.`,
  };
}
