import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { CONFIG_FILE, type Project } from '../application/project.js';
import type { Findings } from './finding.js';
import type { GeneratedFile } from './pieces.js';

/** An error that TypeScript reports. The lines after the first of its message say why. */
export interface Diagnostic {
  readonly file: string | undefined;
  readonly line: number;
  readonly column: number;
  readonly code: number;
  readonly message: string;
}

const DIAGNOSTIC = /^(?:(.+?)\((\d+),(\d+)\): )?error TS(\d+): (.*(?:\n .*)*)/gm;

/** Type-checks the application together with `generated`, each of which is given its own errors. */
export async function runCompiler(
  compiler: string,
  project: Project,
  generated: readonly GeneratedFile[],
  findings: Findings,
): Promise<void> {
  // Within the application, so that its packages resolve; and new, so that two checks can run at once.
  await mkdir(join(project.root, '.railkeep'), { recursive: true });
  const folder = await mkdtemp(join(project.root, '.railkeep', 'check-'));
  const byName = new Map(generated.map((file, index) => [`${index}.mts`, file]));
  try {
    for (const [name, { text }] of byName) await writeFile(join(folder, name), text);
    await writeFile(join(folder, 'tsconfig.json'), JSON.stringify(configFor(project, [...byName.keys()])));
    const { output, failed } = await compile(compiler, folder, project.root);
    const diagnostics = parse(output);
    if (failed && diagnostics.length === 0)
      findings.add({}, `TypeScript stopped without a result. ${output}`);

    for (const diagnostic of diagnostics) {
      const { file, message } = diagnostic;
      if (!file?.includes(basename(folder))) findings.add(file ? diagnostic : {}, message);
      else if (file.endsWith('.json')) findings.add({ file: 'tsconfig.json' }, message);
      else byName.get(basename(file))?.deliver(diagnostic);
    }
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** The application's tsconfig.json, with every file that boot will look for. */
function configFor({ files }: Project, generated: readonly string[]): object {
  const own = [CONFIG_FILE, ...files.modules, ...files.migrations, files.seed ?? ''];
  return {
    extends: '../../tsconfig.json',
    compilerOptions: { rootDir: '../..', noEmit: true, incremental: false, composite: false },
    files: [...own.filter((file) => /\.m?ts$/.test(file)).map((file) => `../../${file}`), ...generated],
  };
}

async function compile(
  compiler: string,
  folder: string,
  cwd: string,
): Promise<{ output: string; failed: boolean }> {
  const child = spawn(process.execPath, [compiler, '-p', folder, '--pretty', 'false'], { cwd });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text: string) => (output += text));
  const [status] = await once(child, 'close');
  return { output: output.replaceAll('\r\n', '\n'), failed: status !== 0 };
}

function parse(output: string): Diagnostic[] {
  return [...output.matchAll(DIAGNOSTIC)].map(([, file, line, column, code, message]) => ({
    file,
    line: Number(line),
    column: Number(column),
    code: Number(code),
    message: message!,
  }));
}
