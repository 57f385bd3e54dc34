import { type Application, boot } from '../application/boot.js';
import type { Project } from '../application/project.js';
import type { ScriptContext } from '../application/script-context.js';

type Work = (context: ScriptContext, application: Application) => Promise<unknown>;

/** Boots without listening, runs `work` in a scope of its own, and shuts down. Standard output is left to it. */
export async function withApplication(project: Project, args: readonly string[], work: Work): Promise<void> {
  const application = await boot(project, { logTo: 'stderr' });
  const scope = application.web.container.createScope();
  try {
    await work({ args, resolve: (token) => scope.resolve(token) }, application);
  } finally {
    await scope.dispose();
    await application.close();
  }
}
