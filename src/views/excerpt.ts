const LINES_AROUND = 2;
const LONGEST_LINE = 200;

/** The lines of `source` around `line`, numbered, with that one marked. */
export function excerptOf(source: string, line: number): string {
  const first = Math.max(line - LINES_AROUND, 1);
  const lines = source
    .trimEnd()
    .split('\n')
    .slice(first - 1, line + LINES_AROUND);
  const width = String(first + lines.length - 1).length;
  return lines
    .map((text, index) => {
      const marker = first + index === line ? '>' : ' ';
      return `${marker} ${String(first + index).padStart(width)} | ${text.slice(0, LONGEST_LINE)}`.trimEnd();
    })
    .join('\n');
}
