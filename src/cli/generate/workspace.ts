import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { discoverClasses, loadMigrations, modelsAmong } from '../../application/discover.js';
import type { Project } from '../../application/project.js';
import { generateMigration } from '../../database/generation/generate-migration.js';
import { resolveSettings } from '../../http/web-settings.js';
import { mappingOf, useNaming } from '../../record/mapping/registry.js';
import { recordTable } from '../../record/schema/record-tables.js';
import { decodeText } from '../../support/decode-text.js';
import { kebabCase } from '../../support/naming.js';
import type { AbstractClass, Awaitable } from '../../support/types.js';
import type { DiscoveredClass } from '../../views/discovered-class.js';
import { chooseConnections } from '../database-tools.js';
import { CommandError } from '../errors.js';
import { progress } from '../output.js';
import type { Changes, Files } from './write-changes.js';

export type Generator = (workspace: Workspace, args: readonly string[]) => Awaitable<Changes>;

/** What a generator knows of the application that it adds to. */
export class Workspace {
  readonly project: Project;
  readonly models: readonly AbstractClass[];
  readonly #classes: readonly DiscoveredClass[];
  readonly #defaultExports: ReadonlySet<unknown>;

  private constructor(
    project: Project,
    classes: readonly DiscoveredClass[],
    defaultExports: ReadonlySet<unknown>,
  ) {
    this.project = project;
    this.models = modelsAmong(classes);
    this.#classes = classes;
    this.#defaultExports = defaultExports;
  }

  static async open(project: Project): Promise<Workspace> {
    useNaming({ pluralizeTables: project.config.database?.pluralizeTables ?? true });
    const classes = await discoverClasses(project);
    const modules = await Promise.all(project.files.modules.map((file) => project.load(file)));
    return new Workspace(project, classes, new Set(modules.map((exports) => exports.default)));
  }

  get basePath(): string {
    return resolveSettings(this.project.config).basePath;
  }

  /** The model of that name, however its words are capitalised. */
  model(name: string): AbstractClass | undefined {
    return this.models.find((type) => type.name.toLowerCase() === name.toLowerCase());
  }

  /** Where a model is, or will be. */
  fileOf(type: AbstractClass): string {
    const found = this.#classes.find((each) => each.type === type)?.file;
    if (found === undefined) return this.sourceFile('models', type.name);
    if (this.project.files.modules.includes(found)) return found;
    throw new CommandError(
      `${type.name} comes from a package, so generated code cannot import it. Write that part by hand.`,
    );
  }

  isDefaultExport(type: AbstractClass): boolean {
    return this.#defaultExports.has(type);
  }

  sourceFile(folder: string, name: string): string {
    return `${this.project.source}/${folder}/${kebabCase(name)}.ts`;
  }

  has(file: string): boolean {
    return existsSync(join(this.project.root, file));
  }

  read(file: string): string | undefined {
    return this.has(file) ? decodeText(readFileSync(join(this.project.root, file))) : undefined;
  }

  /** Refuses a class name that a file other than `file` exports. */
  claim(name: string, file: string): void {
    // An area may have a controller of the same name, in a folder of its own.
    const isAreas = (other: string): boolean => /\/controllers\/.+\//.test(other);
    const rival = this.#classes.find(
      (each) => each.type.name === name && each.file !== file && !isAreas(each.file),
    );
    if (rival) throw new CommandError(`${rival.file} already has a class ${name}. Choose another name.`);
  }

  /** The migration that creates one model's table, and nothing else that the models may be waiting for. */
  async migrationFor(type: AbstractClass): Promise<Files> {
    const table = recordTable([mappingOf(type)]);
    const { fileName, source, warnings } = (await generateMigration({
      name: `create ${table.name}`,
      tables: [table],
      createOnly: true,
      migrations: await loadMigrations(this.project),
      config: chooseConnections(this.project, 'default').get('default'),
      log: progress,
    }))!;
    if (warnings.length === 0) return { [`${this.project.source}/migrations/${fileName}`]: source };
    const reason = warnings[0]!.replace(/^.*?empty database\. /, '');
    throw new CommandError(
      `Nothing was written, because the table "${table.name}" cannot be created after the existing migrations: ` +
        `${reason}\nBring them in line with the models first, with "railkeep db generate <name>".`,
    );
  }
}
