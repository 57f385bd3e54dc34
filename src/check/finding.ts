/** A place in the application, from its root. */
export interface Place {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
}

/** One thing that is wrong. */
export interface Finding extends Place {
  readonly message: string;
}

/** Gathers what is wrong, each thing once. */
export class Findings {
  readonly #all = new Map<string, Finding>();

  add({ file, line }: Place, message: string): void {
    this.#all.set(`${file}:${line}:${message}`, { file, line, message });
  }

  /** By file and line. Those with no place come first. */
  sorted(): Finding[] {
    return [...this.#all.values()].sort(
      (a, b) => (a.file ?? '').localeCompare(b.file ?? '', 'en') || (a.line ?? 0) - (b.line ?? 0),
    );
  }
}

export function describeFinding({ file, line, message }: Finding): string {
  const place = [file, line].filter((part) => part !== undefined).join(':');
  return `${place && `${place}: `}${message.replace(/\n */g, '\n    ')}`;
}

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
