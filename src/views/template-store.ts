import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { suggest } from '../support/suggest.js';
import { compileTemplate, type CompileOptions, type Template } from './compiler/compile-template.js';
import { decodeText } from '../support/decode-text.js';
import { TemplateError, TemplateNotFoundError } from './errors.js';
import { excerptOf } from './excerpt.js';

const FOLDERS = ['views', 'layouts', 'rescues', 'components'];
const EXTENSION = '.eta';

// No part may be empty or start with a dot, so a name cannot leave its folder.
const SAFE_FILE = /^[^./\\:\p{Cc}][^/\\:\p{Cc}]*(?:\/[^./\\:\p{Cc}][^/\\:\p{Cc}]*)+$/u;
const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG']);

/** Finds templates by name, and keeps them compiled. */
export class TemplateStore {
  readonly #root: string;
  readonly #reload: boolean;
  readonly #options: CompileOptions;
  readonly #compiled = new Map<string, Template>();

  /** With `reload`, a template is read at each use. Without, all are compiled now and the disk is left alone. */
  constructor(root: string, reload: boolean, options: CompileOptions) {
    this.#root = root;
    this.#reload = reload;
    this.#options = options;
    if (!reload) for (const file of FOLDERS.flatMap((folder) => this.#list(folder))) this.#load(file);
  }

  /** The template `name` in `folder`; a name with a leading slash is looked for in views/ instead. */
  get(folder: string, name: string): Template {
    const file = fileOf(folder, name);
    const template = this.#reload ? this.#load(file) : this.#compiled.get(file);
    if (template === undefined) throw new TemplateNotFoundError(this.describeMissing(folder, name));
    return template;
  }

  /** Whether `get` would find the template, be it sound or broken. */
  has(folder: string, name: string): boolean {
    const file = fileOf(folder, name);
    return this.#reload
      ? SAFE_FILE.test(file) && existsSync(join(this.#root, file))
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
    const source = this.#read(file);
    if (source === undefined) return undefined;
    // Comparing the text catches two saves within one tick of the file system's clock.
    const known = this.#compiled.get(file);
    if (known?.source === source) return known;
    const template = compileTemplate(file, source, this.#options);
    this.#compiled.set(file, template);
    return template;
  }

  #read(file: string): string | undefined {
    if (!SAFE_FILE.test(file)) return undefined;
    let bytes: Buffer;
    try {
      bytes = readFileSync(join(this.#root, file));
    } catch (error) {
      if (ABSENT.has((error as NodeJS.ErrnoException).code ?? '')) return undefined;
      throw error;
    }
    const text = decodeText(bytes);
    if (text === undefined) throw notUnicode(file, bytes.toString());
    return text.replace(/\r\n?/g, '\n');
  }

  #list(folder: string): string[] {
    const path = join(this.#root, folder);
    if (!existsSync(path)) return [];
    return readdirSync(path, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith(EXTENSION))
      .map((file) => `${folder}/${file.replaceAll(sep, '/')}`);
  }
}

const fileOf = (folder: string, name: string): string =>
  name.startsWith('/') ? `views${name}${EXTENSION}` : `${folder}/${name}${EXTENSION}`;

function notUnicode(file: string, garbled: string): TemplateError {
  const line = garbled.slice(0, garbled.indexOf('\uFFFD')).split('\n').length;
  const place = { file, line, excerpt: excerptOf(garbled, line), includedFrom: [] };
  return new TemplateError('This is not UTF-8 text. Save the file as UTF-8.', place);
}
