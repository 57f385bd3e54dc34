import { discoverClasses, modelsAmong } from '../application/discover.js';
import { placeOf } from '../application/explain-load-failure.js';
import type { Project } from '../application/project.js';
import { useNaming } from '../record/mapping/registry.js';
import { AppCode } from './code/app-code.js';
import { runCompiler } from './compiler.js';
import { checkDrift } from './drift.js';
import { type Finding, Findings, messageOf } from './finding.js';
import { Links } from './links.js';
import { checkRouting } from './routing.js';
import type { Survey } from './survey.js';
import { generateChecks } from './templates/generate-checks.js';
import { Library } from './templates/library.js';
import { checkWiring } from './wiring.js';

export interface CheckResult {
  readonly findings: readonly Finding[];
  /** How many templates were checked. Undefined where a fault kept the check from reaching them. */
  readonly templates: number | undefined;
}

/** Finds what is wrong with an application, without opening its databases. `compiler` is the path of tsc. */
export async function checkApplication(project: Project, compiler: string): Promise<CheckResult> {
  const findings = new Findings();

  /** A stage that cannot go on leaves the others to report what they can. */
  async function attempt<T>(stage: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await stage();
    } catch (error) {
      const [, file, line] = /(.*):(\d+)/.exec(placeOf(error, project.root) ?? '') ?? [];
      findings.add(file ? { file, line: Number(line) } : {}, messageOf(error));
      return undefined;
    }
  }

  useNaming({ pluralizeTables: project.config.database?.pluralizeTables ?? true });
  const classes = await attempt(() => discoverClasses(project));
  const code = classes && (await AppCode.read(project, classes));
  const survey = code && (await attempt(() => surveyOf(project, code, findings)));
  const checks = survey && (await attempt(() => generateChecks(survey)));
  await Promise.all([
    runCompiler(compiler, project, checks?.files ?? [], findings),
    survey && attempt(() => checkWiring(survey)),
    classes && attempt(() => checkDrift(project, modelsAmong(classes), findings)),
  ]);
  checks?.report();
  return { findings: findings.sorted(), templates: checks && survey?.library.own.length };
}

function surveyOf(project: Project, code: AppCode, findings: Findings): Survey {
  const library = new Library(project, findings);
  const routing = checkRouting(project, code, library.store, findings);
  return { project, code, library, routing, links: new Links(routing, findings), findings };
}
