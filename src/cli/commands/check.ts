import { checkApplication } from '../../check/check-application.js';
import { describeFinding } from '../../check/finding.js';
import { inflect } from '../../views/helpers/text.js';
import { enterProject } from '../enter-project.js';
import { findCompiler } from '../find-compiler.js';
import { say } from '../output.js';

const counted = (count: number, word: string): string => `${count} ${inflect(count, word)}`;

/** Opens none of the application's databases, so it works beside a running server. */
export async function check(): Promise<void> {
  const project = await enterProject({ mode: 'development', built: false });
  const { findings, templates } = await checkApplication(project, findCompiler(project.root));
  if (findings.length === 0)
    return say(`No problems in the code or in ${counted(templates ?? 0, 'template')}.`);

  for (const finding of findings) say(describeFinding(finding));
  say(`\nFound ${counted(findings.length, 'problem')}.`);
  if (templates === undefined) say('The templates can be checked once the application loads.');
  process.exitCode = 1;
}
