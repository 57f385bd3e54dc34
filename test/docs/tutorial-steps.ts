import { blocksOf, read } from './pages.js';

export const TUTORIAL = 'docs/tutorial.md';

export interface Step {
  /** Every file that the reader has written by the end of the step. */
  files: Record<string, string>;
  commands: string[];
}

/** The tutorial's numbered sections, with their edits applied as a reader would apply them. */
export function tutorialSteps(): Step[] {
  const files: Record<string, string> = {};
  const sections = read(TUTORIAL)
    .split(/^## \d+\. /m)
    .slice(1);
  return sections.map((section) => {
    const commands: string[] = [];
    for (const { language, code } of blocksOf(TUTORIAL, section)) {
      const lines = code.trimEnd().split('\n');
      if (language === 'sh') {
        commands.push(...lines);
        continue;
      }
      const file = /^ ?(?:\/\/|<!--) (\S+\.\w+)/.exec(code)?.[1];
      if (!file) throw new Error(`This block of the tutorial names no file:\n${code}`);
      files[file] = language === 'diff' ? applyEdit(files[file] ?? '', lines.slice(1).join('\n')) : code;
    }
    return { files: { ...files }, commands };
  });
}

function applyEdit(text: string, edit: string) {
  for (const hunk of edit.split('\n@@\n')) {
    const without = (sign: string) =>
      hunk
        .split('\n')
        .filter((line) => !line.startsWith(sign))
        .map((line) => `${line.slice(1)}\n`)
        .join('');
    const parts = text.split(without('+'));
    if (parts.length !== 2) throw new Error(`This edit fits ${parts.length - 1} places:\n${hunk}`);
    text = parts.join(without('-'));
  }
  return text;
}
