import { posix } from 'node:path';
import { lines, quote, wrap } from '../../scaffold/print-code.js';
import { getOrCreate } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import type { Workspace } from './workspace.js';
import type { Files } from './write-changes.js';

/** A TypeScript file being written, which imports what its code turns out to use. */
export class SourceFile {
  readonly #path: string;
  readonly #taken: readonly string[];
  readonly #named = new Map<string, Set<string>>();
  readonly #defaults = new Map<string, string>();

  /** `taken` are the application's names in the file, which Railkeep's give way to. */
  constructor(path: string, taken: readonly string[] = []) {
    this.#path = path;
    this.#taken = taken;
  }

  /** Imports from Railkeep, and gives the name to write. */
  use(name: string, modifier: '' | 'type ' = ''): string {
    const local = this.#taken.includes(name) ? `Railkeep${name}` : name;
    this.import('railkeep', modifier + (local === name ? name : `${name} as ${local}`));
    return local;
  }

  /** `from` is a package, or a file from the application's root. */
  import(from: string, ...names: string[]): void {
    const imported = getOrCreate(this.#named, this.#specifier(from), () => new Set<string>());
    for (const name of names) imported.add(name);
  }

  model(workspace: Workspace, type: AbstractClass): string {
    const file = workspace.fileOf(type);
    if (workspace.isDefaultExport(type)) this.#defaults.set(this.#specifier(file), type.name);
    else if (file !== this.#path) this.import(file, type.name);
    return type.name;
  }

  finish(...body: Parameters<typeof lines>): Files {
    const bare = (name: string): string => name.replace(/^type /, '').toLowerCase();
    const named = [...this.#named].map(([from, names]) => {
      const sorted = [...names].sort((a, b) => bare(a).localeCompare(bare(b), 'en'));
      return { from, line: wrap('import {', sorted, `} from ${quote(from)};`) };
    });
    const defaults = [...this.#defaults].map(([from, name]) => ({
      from,
      line: `import ${name} from ${quote(from)};`,
    }));
    const rank = ({ from }: { from: string }): string => from.replace(/^\.\.\//, 'zy').replace(/^\.\//, 'zz');
    const imports = [...named, ...defaults]
      .sort((a, b) => (rank(a) < rank(b) ? -1 : 1))
      .map(({ line }) => line);
    return { [this.#path]: lines(imports, '', ...body, '') };
  }

  #specifier(from: string): string {
    if (!/\.m?[jt]s$/.test(from)) return from;
    const path = posix.relative(posix.dirname(this.#path), from).replace(/ts$/, 'js');
    return path.startsWith('.') ? path : `./${path}`;
  }
}
