import { enterProject } from '../enter-project.js';
import { say } from '../output.js';
import { generateAuth } from './auth.js';
import { generateModel, generateScaffold } from './model-generators.js';
import { generateComponent, generateController, generateFilter } from './small-generators.js';
import { type Generator, Workspace } from './workspace.js';
import { writeChanges } from './write-changes.js';

const GENERATORS: Readonly<Record<string, Generator>> = {
  scaffold: generateScaffold,
  model: generateModel,
  controller: generateController,
  component: generateComponent,
  filter: generateFilter,
  auth: generateAuth,
};

/** A generator only plans. Nothing is written until all of its plan is known to be possible. */
export async function runGenerator(
  name: string,
  args: string[],
  options: { force?: boolean },
): Promise<void> {
  const project = await enterProject({ built: false });
  const changes = await GENERATORS[name]!(await Workspace.open(project), args);
  for (const line of writeChanges(project.root, changes, options.force === true)) say(line);
  if (changes.advice !== undefined) say(`\n${changes.advice}`);
}
