import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseSync } from 'oxc-parser';

/** Files that a sample may take names from. The first that exports a name gives it. */
export type Sources = readonly string[];

const parse = (code: string, file = 'sample.ts') => parseSync(file, code, { sourceType: 'module' });
const exportsByFile = new Map<string, string[]>();

function exportsOf(file: string): string[] {
  if (!exportsByFile.has(file)) {
    const entries = parse(readFileSync(file, 'utf8'), file).module.staticExports.flatMap(
      (each) => each.entries,
    );
    const names = entries.flatMap(({ exportName, moduleRequest }) => {
      if (exportName.name) return exportName.name;
      return moduleRequest
        ? exportsOf(join(dirname(file), moduleRequest.value.replace(/\.js$/, '.d.ts')))
        : [];
    });
    exportsByFile.set(file, names);
  }
  return exportsByFile.get(file)!;
}

/**
 * Makes a module of a sample, keeping its line numbers. A paragraph of class members is put in a class, and one
 * that uses `this` in an action. Names that it uses and does not declare are imported.
 */
export function sampleModule(code: string, sources: Sources): string {
  const paragraphs: string[] = [];
  let pending = '';
  for (const paragraph of code.split(/(?<=\n)(?=\n\S)/)) {
    pending += paragraph;
    const whole = placed(pending, `Fragment${paragraphs.length}`);
    if (whole === undefined) continue;
    paragraphs.push(whole);
    pending = '';
  }
  // What fits nowhere is left as it is, for the compiler to refuse.
  const body = paragraphs.join('') + pending;
  return `${importsFor(body, sources)}${body}\nexport {};\n`;
}

function placed(code: string, name: string) {
  const asAction = `class ${name} extends Controller { async action() { ${code}}} `;
  const isAction = /^\s*@(Get|Post|Put|Patch|Delete)\(/.test(code);
  const asMembers = `class ${name} extends ${isAction ? 'Controller' : 'FragmentHost'} { ${code}} `;
  const forms = /^this\./m.test(code) ? [asAction] : [code, asMembers];
  return forms.find((form) => parse(form).errors.length === 0);
}

function importsFor(body: string, sources: Sources) {
  const { program, module } = parse(body);
  const taken = new Set(
    module.staticImports.flatMap((each) => each.entries.map((entry) => entry.localName.value)),
  );
  // Any: this reads whichever of a dozen kinds of declaration has a name.
  for (const node of program.body as any[]) {
    const declaration = node.declaration ?? node;
    for (const { id } of declaration.declarations ?? [declaration]) {
      const names = id?.properties?.map((property) => property.value.name) ?? [id?.name];
      for (const name of names) taken.add(name);
    }
  }
  const words = new Set(body.match(/\w+/g));
  const imports = sources.map((file) => {
    const names = exportsOf(file).filter((name) => words.has(name) && !taken.has(name));
    for (const name of names) taken.add(name);
    const specifier = JSON.stringify(file.replace(/(\.d)?\.ts$/, '.js'));
    return names.length === 0 ? '' : `import { ${[...new Set(names)].join(', ')} } from ${specifier}; `;
  });
  return imports.join('');
}
