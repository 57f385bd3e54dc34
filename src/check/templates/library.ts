import { join } from 'node:path';
import type { Project } from '../../application/project.js';
import { packageRoots } from '../../http/packages.js';
import { listFiles } from '../../support/files.js';
import { getOrCreate } from '../../support/objects.js';
import { TemplateError } from '../../views/errors.js';
import { TEMPLATE_FOLDERS, TemplateStore } from '../../views/template-store.js';
import { type Findings, messageOf, type Place } from '../finding.js';
import { ParsedTemplate } from './parsed-template.js';

/** The templates that an application can render. Reports those that are missing or do not compile. */
export class Library {
  readonly store: TemplateStore;
  /** The application's own that compile, as opposed to those of its packages. */
  readonly own: readonly ParsedTemplate[];
  readonly #parsed = new Map<string, ParsedTemplate>();
  readonly #findings: Findings;

  constructor({ root, config }: Project, findings: Findings) {
    const roots = [root, ...packageRoots(config.packages ?? [])];
    this.store = new TemplateStore(roots, true, { helperNames: new Set(), checkVariables: false });
    this.#findings = findings;
    this.own = TEMPLATE_FOLDERS.flatMap((folder) =>
      listFiles(join(root, folder))
        .flatMap((file) => /^(.*)\.eta$/.exec(file)?.[1] ?? [])
        .flatMap((name) => this.optional(folder, name) ?? []),
    );
  }

  /** A template that something at `place` needs. */
  required(folder: string, name: string, place: Place): ParsedTemplate | undefined {
    if (!this.store.has(folder, name)) this.#findings.add(place, this.store.describeMissing(folder, name));
    return this.optional(folder, name);
  }

  optional(folder: string, name: string): ParsedTemplate | undefined {
    if (!this.store.has(folder, name)) return undefined;
    try {
      const template = this.store.get(folder, name);
      return getOrCreate(this.#parsed, template.file, () => new ParsedTemplate(template));
    } catch (error) {
      if (error instanceof TemplateError) this.#findings.add(error, error.problem);
      else this.#findings.add({ file: `${folder}/${name}.eta` }, messageOf(error));
      return undefined;
    }
  }
}
