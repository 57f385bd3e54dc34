import { fileURLToPath } from 'node:url';
import { actionView } from '../code/action-views.js';
import { specifierOf } from '../code/app-code.js';
import { withTemplates } from '../code/render-calls.js';
import { GeneratedFile, type Piece } from '../pieces.js';
import type { Survey } from '../survey.js';
import { Inliner } from './inliner.js';
import { Pages } from './pages.js';

/** The modules that have TypeScript check an application's templates. */
export interface TemplateChecks {
  readonly files: readonly GeneratedFile[];
  /** Adds the findings, once the files have been given their errors. */
  report(): void;
}

const TYPES = specifierOf(fileURLToPath(new URL('template-types.js', import.meta.url)));
const FOOTER = `
import type * as __check from ${TYPES};
declare const __calls: __check.Calls, __out: any;
`;

const NOT_CHECKED =
  'TypeScript did not get as far as the types of the templates. Fix its other errors, and check again.';

export function generateChecks(survey: Survey): TemplateChecks {
  const { code, routing, library, findings } = survey;
  const inliner = new Inliner(survey);
  const pages = new Pages(library, inliner);

  // TypeScript checks no types while any file has a syntax error. That must not pass for a clean result.
  let wasChecked = false;
  const canary = { text: `const wrong: __check.Helper<'t'> = 0;`, onError: () => void (wasChecked = true) };

  const modules = [
    [canary],
    ...code.files.map((source) => withTemplates(source, survey, pages) ?? []),
    ...routing.targets.map((target) => actionView(target, survey, pages)),
    ...rescuePages(survey, pages),
    // Last, when it is known which of them have callers.
    ...library.own.map((template) => inliner.alone(template)),
  ];
  return {
    files: modules
      .filter((pieces) => pieces.length > 0)
      .map((pieces) => new GeneratedFile([...pieces, FOOTER])),
    report() {
      inliner.verdicts.report(findings);
      if (!wasChecked) findings.add({}, NOT_CHECKED);
    },
  };
}

/** Only the files that a rescue names: others in rescues/ may be partials. */
function rescuePages({ library, routing }: Survey, pages: Pages): Piece[][] {
  return routing.rescueViews
    .filter((view) => library.store.has('rescues', view))
    .map((view) => {
      const file = `rescues/${view}.eta`;
      const page = { viewFolder: 'rescues', view, layout: undefined, helpers: undefined };
      const body = pages.view(page, { label: `the rescue "${view}"`, place: { file } });
      return ['(__data: { error: __check.ErrorSummary }) => {', ...body, '};'];
    });
}
