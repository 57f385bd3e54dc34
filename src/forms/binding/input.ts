import type { UploadedFile } from '../../http/bodies/uploaded-file.js';
import { getOrCreate } from '../../support/objects.js';
import { trimmed } from '../../values/typed-value.js';
import { isMarker } from '../markers.js';

/** What can be sent as one value. */
export type Sent = string | number | boolean | null;

/** `firstName`, `FirstName` and `first_name` are one name. */
export function foldName(name: string): string {
  const lower = name.toLowerCase();
  return lower.includes('_') || lower.includes('-') ? lower.replace(/(?<=[^_-])[_-]/g, '') : lower;
}

export const isBlank = (sent: Sent): boolean => sent === null || trimmed(String(sent)) === '';

/** All that a request sent under one name. It has no shape: what is bound decides how to read it. */
export class Input {
  readonly values: Sent[] = [];
  readonly files: UploadedFile[] = [];
  /** Keyed by what the client wrote, so an index of any size is only a name. In the order first sent. */
  readonly children = new Map<string, Input>();
  /** Set where it is part of a JSON body. */
  json: { readonly value: unknown } | undefined;
  /** The flat fields that its values came from. */
  source: object | undefined;
  #byFoldedName: Map<string, Input[]> | undefined;

  /** The child with this name in any letter case. */
  child(name: string): Input | undefined {
    if (this.children.size === 0) return undefined;
    if (this.#byFoldedName === undefined) {
      this.#byFoldedName = new Map();
      for (const [key, child] of this.children)
        getOrCreate(this.#byFoldedName, foldName(key), () => []).push(child);
    }
    const spellings = this.#byFoldedName.get(foldName(name));
    if (spellings === undefined || spellings.length === 1) return spellings?.[0];
    const merged = new Input();
    for (const spelling of spellings) merged.#absorb(spelling);
    spellings.splice(0, spellings.length, merged);
    return merged;
  }

  /** The children that are not markers, with their names. */
  get entries(): [string, Input][] {
    return this.children.size === 0 ? [] : [...this.children].filter(([name]) => !isMarker(name));
  }

  /** The values that are not blank, without the spaces around them. */
  get texts(): string[] {
    return this.values.filter((sent) => !isBlank(sent)).map((sent) => trimmed(String(sent)));
  }

  /** The descendant at a path, made if need be. */
  reach(path: readonly string[]): Input {
    return path.reduce<Input>(childToFill, this);
  }

  #absorb(other: Input): void {
    for (const value of other.values) this.values.push(value);
    for (const file of other.files) this.files.push(file);
    this.json ??= other.json;
    for (const [name, child] of other.children) this.reach([name]).#absorb(child);
  }
}

const newInput = (): Input => new Input();

const childToFill = ({ children }: Input, name: string): Input => getOrCreate(children, name, newInput);
