import { mappingOf } from '../../record/mapping/registry.js';
import { Model } from '../../record/model.js';
import { describeModel } from '../../scaffold/describe-model.js';
import { printViews } from '../../scaffold/print-views.js';
import { kebabCase, plural, singular } from '../../support/naming.js';
import type { AbstractClass } from '../../support/types.js';
import { CommandError } from '../errors.js';
import { draftModel } from './draft-model.js';
import { className } from './names.js';
import { parseFields } from './parse-fields.js';
import { printController } from './print-controller.js';
import { printFactories } from './print-factories.js';
import { printModelTest, printScaffoldTest } from './print-tests.js';
import type { Workspace } from './workspace.js';
import type { Changes, Files } from './write-changes.js';

export const MIGRATE = 'Run "npx railkeep db migrate", or let "npm run dev" apply the migration.';

export async function generateModel(
  workspace: Workspace,
  [typed = '', ...fields]: readonly string[],
): Promise<Changes> {
  const { type, files } = newModel(workspace, className('a model', typed, singular), fields);
  return { files: { ...files, ...(await workspace.migrationFor(type)) }, advice: MIGRATE };
}

/** With no fields, writes the pages of a model that exists. */
export async function generateScaffold(
  workspace: Workspace,
  [typed = '', ...fields]: readonly string[],
): Promise<Changes> {
  const name = className('a model', typed, singular);
  const existing = fields.length === 0 ? workspace.model(name) : undefined;
  if (existing === undefined && fields.length === 0) {
    throw new CommandError(
      `There is no model ${name} yet, so give its fields, as in "scaffold ${name} title:string".`,
    );
  }
  const { type, files } = existing ? oldModel(workspace, existing) : newModel(workspace, name, fields);
  const controller = `${plural(type.name)}Controller`;
  const folder = kebabCase(plural(type.name));
  workspace.claim(controller, workspace.sourceFile('controllers', controller));

  const model = describeModel(type);
  const views = Object.entries(printViews(model, folder)).map(([view, text]) => [
    `views/${folder}/${view}.eta`,
    text,
  ]);
  return {
    files: {
      ...(existing ? {} : await workspace.migrationFor(type)),
      ...files,
      ...printScaffoldTest(workspace, model, controller, `${workspace.basePath}/${folder}`),
      ...printController(workspace, model, controller),
      ...Object.fromEntries(views),
    },
    advice: `${existing ? '' : `${MIGRATE}\n`}The pages are at /${folder}, and are open to everyone until you add a filter.`,
  };
}

interface ModelFiles {
  readonly type: AbstractClass;
  readonly files: Files;
}

function newModel(workspace: Workspace, name: string, fields: readonly string[]): ModelFiles {
  const existing = workspace.model(name);
  if (existing !== undefined) {
    throw new CommandError(
      `The model ${existing.name} exists, in ${workspace.fileOf(existing)}. To change it, edit that file and run ` +
        `"railkeep db generate <name>". For its pages, run "railkeep generate scaffold ${name}" with no fields.`,
    );
  }
  workspace.claim(name, workspace.sourceFile('models', name));
  const { type, files } = draftModel(workspace, name, parseFields(fields));
  return {
    type,
    files: {
      ...files,
      ...printFactories(workspace, type),
      ...printModelTest(workspace, describeModel(type)),
    },
  };
}

function oldModel(workspace: Workspace, type: AbstractClass): ModelFiles {
  if (type.prototype instanceof Model && mappingOf(type).key.length === 1) {
    return { type, files: printFactories(workspace, type) };
  }
  throw new CommandError(
    `A scaffold needs a class that extends Model and has a key of one column, unlike ${type.name}.`,
  );
}
