import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFileWithin, listFiles } from '../support/files.js';
import { getOrCreate } from '../support/objects.js';
import { suggest } from '../support/suggest.js';
import { compileTemplate, type CompileOptions, type Template } from './compiler/compile-template.js';
import { decodeText } from '../support/decode-text.js';
import { TemplateError, TemplateNotFoundError } from './errors.js';
import { excerptOf } from './excerpt.js';

export const TEMPLATE_FOLDERS = ['views', 'layouts', 'rescues', 'components'];
const EXTENSION = '.eta';

// No part may be empty or start with a dot, so a name cannot leave its folder.
const SAFE_FILE = /^[^./\\:\p{Cc}][^/\\:\p{Cc}]*(?:\/[^./\\:\p{Cc}][^/\\:\p{Cc}]*)+$/u;

/** Finds templates by name, and keeps them compiled. */
export class TemplateStore {
  readonly #roots: readonly string[];
  readonly #reload: boolean;
  readonly #options: CompileOptions;
  readonly #compiled = new Map<string, Template>();
  /** By folder and name, which spares each partial the making of its path. */
  readonly #found = new Map<string, Map<string, Template>>();
  readonly #provided = new Map<string, string>();
  readonly #included = new Map<string, string>();

  /** With `reload`, a template is read at each use. Without, all are compiled now and the disk is left alone. */
  constructor(roots: readonly string[], reload: boolean, options: CompileOptions) {
    this.#roots = roots;
    this.#reload = reload;
    this.#options = options;
    if (!reload)
      for (const file of TEMPLATE_FOLDERS.flatMap((folder) => this.#list(folder))) this.#load(file);
  }

  /** Adds a template that is in no folder. */
  provide(folder: string, name: string, source: string): void {
    this.#found.clear();
    this.#provided.set(fileOf(folder, name), source);
    this.#load(fileOf(folder, name));
  }

  /** The text of every template, to tell one release from the next. */
  sources(): string[] {
    if (!this.#reload) return [...this.#compiled.values()].map(({ source }) => source);
    return TEMPLATE_FOLDERS.flatMap((folder) => this.#list(folder)).map((file) => this.#read(file) ?? '');
  }

  /** The text of a file that is not a template, found as a template is. */
  include(folder: string, name: string): string {
    const file = fileOf(folder, name, '');
    const text = this.#included.get(file) ?? (/\.eta[. ]*$/i.test(file) ? undefined : this.#read(file));
    if (text === undefined) {
      throw new TemplateNotFoundError(
        `There is no file ${JSON.stringify(file.slice(0, 200))} to include. Give its name with its extension; ` +
          'for a template, use partial().',
      );
    }
    if (!this.#reload) this.#included.set(file, text);
    return text;
  }

  /** The template `name` in `folder`; a name with a leading slash is looked for in views/ instead. */
  get(folder: string, name: string): Template {
    const known = this.#found.get(folder)?.get(name);
    if (known !== undefined) return known;
    const file = fileOf(folder, name);
    const template = this.#reload ? this.#load(file) : this.#compiled.get(file);
    if (template === undefined) throw new TemplateNotFoundError(this.describeMissing(folder, name));
    if (!this.#reload) getOrCreate(this.#found, folder, () => new Map()).set(name, template);
    return template;
  }

  /** Whether `get` would find the template, be it sound or broken. */
  has(folder: string, name: string): boolean {
    if (this.#found.get(folder)?.has(name)) return true;
    const file = fileOf(folder, name);
    return this.#reload
      ? this.#provided.has(file) || this.#pathOf(file) !== undefined
      : this.#compiled.has(file);
  }

  /** Says that a template does not exist, and what may have been meant. */
  describeMissing(folder: string, name: string): string {
    const file = fileOf(folder, name);
    if (!SAFE_FILE.test(file)) {
      return (
        `${JSON.stringify(name.slice(0, 200))} cannot name a template: no part of a name may be empty or ` +
        "start with a dot. For one in another folder, start from views/ with a slash, as in '/shared/link'."
      );
    }
    const prefix = file.slice(0, file.lastIndexOf('/') + 1);
    const shorten = (each: string): string => each.slice(prefix.length, -EXTENSION.length);
    const known = this.#reload ? this.#list(file.slice(0, file.indexOf('/'))) : [...this.#compiled.keys()];
    const neighbours = known.filter((each) => each.startsWith(prefix)).map(shorten);
    return `There is no template ${file}. Create it, or use another name.${suggest(shorten(file), neighbours)}`;
  }

  #load(file: string): Template | undefined {
    const source = this.#read(file) ?? this.#provided.get(file);
    if (source === undefined) return undefined;
    // Comparing the text catches two saves within one tick of the file system's clock.
    const known = this.#compiled.get(file);
    if (known?.source === source) return known;
    const template = compileTemplate(file, source, this.#options);
    this.#compiled.set(file, template);
    return template;
  }

  #pathOf(file: string): string | undefined {
    const root = SAFE_FILE.test(file) ? this.#roots.find((each) => isFileWithin(each, file)) : undefined;
    return root && join(root, file);
  }

  #read(file: string): string | undefined {
    const path = this.#pathOf(file);
    if (path === undefined) return undefined;
    const bytes = readFileSync(path);
    const text = decodeText(bytes);
    if (text === undefined) throw notUnicode(file, bytes.toString());
    return text.replace(/\r\n?/g, '\n');
  }

  #list(folder: string): string[] {
    const files = new Set(this.#roots.flatMap((root) => listFiles(join(root, folder))));
    return [...files].filter((file) => file.endsWith(EXTENSION)).map((file) => `${folder}/${file}`);
  }
}

const fileOf = (folder: string, name: string, extension = EXTENSION): string =>
  name.startsWith('/') ? `views${name}${extension}` : `${folder}/${name}${extension}`;

function notUnicode(file: string, garbled: string): TemplateError {
  const line = garbled.slice(0, garbled.indexOf('\uFFFD')).split('\n').length;
  const place = { file, line, excerpt: excerptOf(garbled, line), includedFrom: [] };
  return new TemplateError('This is not UTF-8 text. Save the file as UTF-8.', place);
}
