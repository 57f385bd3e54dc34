import type { AnyNode } from 'acorn';
import { join, sep } from 'node:path';
import type { Project } from '../../application/project.js';
import { lineageOf } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import type { DiscoveredClass } from '../../views/discovered-class.js';
import type { Place } from '../finding.js';
import { SourceFile } from './source-file.js';

/** A path as an import names it, in quotes. */
export const specifierOf = (path: string): string =>
  JSON.stringify(path.replaceAll(sep, '/').replace(/\.(m?)ts$/, '.$1js'));

/** The application's modules, both as text and as the classes that they export. */
export class AppCode {
  readonly files: readonly SourceFile[];
  readonly classes: readonly DiscoveredClass[];
  readonly #types = new Map<unknown, string>();

  private constructor({ root, files }: Project, classes: readonly DiscoveredClass[]) {
    this.files = files.modules.map((file) => new SourceFile(root, file));
    this.classes = classes;
  }

  static async read(project: Project, classes: readonly DiscoveredClass[]): Promise<AppCode> {
    const code = new AppCode(project, classes);
    for (const file of project.files.modules) {
      const module = `(typeof import(${specifierOf(join(project.root, file))}))`;
      for (const [name, value] of Object.entries(await project.load(file)))
        code.#types.set(value, `${module}[${JSON.stringify(name)}]['prototype']`);
    }
    return code;
  }

  /** TypeScript for the instances of a class, which is `any` for one that the application does not export. */
  typeOf(type: AbstractClass | undefined): string {
    return (type && this.#types.get(type)) ?? 'any';
  }

  /** The file that declares a class. One that is not exported is told by its name. */
  fileOf(type: AbstractClass): SourceFile | undefined {
    const exporters = this.classes.filter((each) => each.type === type).map(({ file }) => file);
    const declarers = this.files.filter((source) => source.find(type.name));
    if (exporters.length > 0) return declarers.find(({ file }) => exporters.includes(file));
    return declarers.length === 1 ? declarers[0] : undefined;
  }

  /** Where a class is written, or a member that it has or inherits. */
  find(type: AbstractClass, member?: string): { node: AnyNode; place: Place } | undefined {
    for (const each of lineageOf(type).toReversed()) {
      const source = this.fileOf(each);
      const node = source?.find(each.name, member);
      if (node !== undefined) return { node, place: source!.placeOf(node) };
    }
    return undefined;
  }

  placeOf(type: AbstractClass, member?: string): Place {
    return (this.find(type, member) ?? this.find(type))?.place ?? {};
  }
}
