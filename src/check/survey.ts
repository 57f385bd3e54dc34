import type { Project } from '../application/project.js';
import type { AppCode } from './code/app-code.js';
import type { Findings } from './finding.js';
import type { Links } from './links.js';
import type { Routing } from './routing.js';
import type { Library } from './templates/library.js';

/** What is known of an application before TypeScript is asked. */
export interface Survey {
  readonly project: Project;
  readonly code: AppCode;
  readonly routing: Routing;
  readonly links: Links;
  readonly library: Library;
  readonly findings: Findings;
}
