import type { Attribute, ModelDescription } from '../../scaffold/describe-model.js';
import { lines, quote, wrap } from '../../scaffold/print-code.js';
import { humanize, kebabCase } from '../../support/naming.js';
import { useFactory } from './print-factories.js';
import { type Sample, sampleOf } from './samples.js';
import { SourceFile } from './source-file.js';
import type { Workspace } from './workspace.js';
import type { Files } from './write-changes.js';

/** A test file that has imported vitest, and these from the test kit. */
export function testFile(folder: string, name: string, ...tools: string[]): SourceFile {
  const file = new SourceFile(`test/${folder}/${kebabCase(name)}.test.ts`);
  file.import('railkeep/testing', ...tools);
  file.import('vitest', 'expect', 'test');
  return file;
}

/** One test, after a blank line. */
export const printTest = (title: string, ...body: Parameters<typeof lines>): string =>
  lines('', `test(${quote(title)}, async () => {`, ...body, '});');

const keyFor = (label: string): string => (/^[A-Za-z]\w*$/.test(label) ? label : quote(label));

export function printModelTest(
  workspace: Workspace,
  { type, noun, nouns, attributes }: ModelDescription,
): Files {
  const file = testFile('models', type.name, 'useTestApp');
  const name = file.model(workspace, type);
  const required = attributes.find(
    ({ nullable, edited, column }) => !nullable && edited === 'always' && column?.typeName !== 'boolean',
  );
  return file.finish(
    'useTestApp();',
    printTest(
      `${nouns} are stored`,
      `  const { id } = await ${useFactory(file, type)}.create();`,
      '',
      `  expect(await ${name}.query().pluck('id')).toEqual([id]);`,
    ),
    required !== undefined &&
      printTest(
        `every ${noun} needs its ${required.label.toLowerCase()}`,
        `  const blank = ${name}.build();`,
        '',
        '  expect(await blank.isValid()).toBe(false);',
        `  expect(blank.errors.on('${required.path}')).toEqual([${quote(`${required.label} is required`)}]);`,
      ),
  );
}

interface Filled extends Attribute {
  readonly sample: Sample;
}

/** Tests that go through each of a scaffold's pages as a visitor would. */
export function printScaffoldTest(
  workspace: Workspace,
  model: ModelDescription,
  controller: string,
  path: string,
): Files {
  const { type, noun, nouns, key, naming, attributes, isSearchable } = model;
  const file = testFile('controllers', controller, 'useTestApp');
  const name = file.model(workspace, type);
  const factory = useFactory(file, type);
  const filled = attributes.flatMap((attribute): Filled[] => {
    const sample = attribute.edited !== 'never' && attribute.column && sampleOf(attribute.column);
    return sample ? [{ ...attribute, sample }] : [];
  });
  const chosen = attributes.filter(
    ({ kind, nullable, target }) => kind === 'reference' && !nullable && target,
  );
  const passwords = attributes.filter(
    (each) => each.kind === 'value' && !each.column && /password/i.test(each.path),
  );
  const unhidden = (code: string): string =>
    name === 'File' ? code.replace('new File', 'new globalThis.File') : code;
  const typed = (list: Filled[]): string[] =>
    list.map(({ label, sample }) => `${keyFor(label)}: ${unhidden(sample.typed)}`);
  const stored = (list: Filled[]): string[] =>
    list
      .filter((each) => !each.path.includes('.') && !each.lazy)
      .map((each) => `${each.path}: ${each.sample.stored}`);
  const changed = filled.filter(({ edited }) => edited === 'always').slice(0, 1);
  const blanked = filled.find(
    ({ nullable, edited, shown, column }) =>
      !nullable && shown && edited === 'always' && !['boolean', 'enum', 'binary'].includes(column!.typeName),
  );
  const title = filled.find((each) => each.path === naming && (each.column!.options.length ?? 255) > 3);
  const open = [
    `  const { ${key === 'id' ? key : `${key}: id`} } = await ${factory}.create();`,
    `  const shown = await app.client().get(\`${path}/\${id}\`);`,
  ];

  return file.finish(
    'const app = useTestApp();',
    printTest(
      `the list shows ${nouns} a page at a time`,
      `  await ${factory}.createMany(21);`,
      `  const first = await app.client().get('${path}');`,
      "  const second = await first.click('Next');",
      '',
      "  expect(first.$('tbody tr')).toHaveLength(20);",
      "  expect(second.$('tbody tr')).toHaveLength(1);",
    ),
    title !== undefined &&
      printTest(
        `the list can be sorted${isSearchable ? ' and searched' : ''}`,
        `  await ${factory}.create({ ${naming}: 'Ant' });`,
        `  await ${factory}.create({ ${naming}: 'Yak' });`,
        `  const sorted = await app.client().get('${path}?sort=${naming}&direction=desc');`,
        isSearchable && "  const found = await sorted.submit({ q: 'yak' });",
        '',
        '  expect(sorted.text).toMatch(/Yak.*Ant/);',
        isSearchable && "  expect(found.$('tbody a').text()).toBe('Yak');",
      ),
    printTest(
      `a new ${noun} is created`,
      chosen.map(
        (each) => `  const ${each.path}Record = await ${useFactory(file, each.target!.type)}.create();`,
      ),
      `  const form = await app.client().get('${path}/new');`,
      wrap(
        '  const page = await form.submit({',
        [
          ...typed(filled),
          ...passwords.map(({ label }) => `${keyFor(label)}: 'correct horse battery'`),
          ...chosen.map((each) => `${keyFor(each.label)}: ${each.path}Record.id`),
        ],
        '});',
      ),
      '',
      `  expect(page.text).toContain('${humanize(noun)} created');`,
      wrap(`  expect(await ${name}.findOne({})).toMatchObject({`, stored(filled), '});'),
    ),
    changed.length > 0 &&
      printTest(
        `an existing ${noun} is edited`,
        open,
        "  const form = await shown.click('Edit');",
        wrap('  const page = await form.submit({', typed(changed), '});'),
        '',
        `  expect(page.text).toContain('${humanize(noun)} saved');`,
        wrap(`  expect(await ${name}.find(id)).toMatchObject({`, stored(changed), '});'),
      ),
    blanked !== undefined &&
      printTest(
        'a form with a mistake comes back and says so',
        `  const form = await app.client().get('${path}/new');`,
        `  const page = await form.submit({ ${keyFor(blanked.label)}: '' });`,
        '',
        '  expect(page.status).toBe(422);',
        `  expect(page.text).toContain(${quote(`${blanked.label} is required`)});`,
        `  expect(await ${name}.count()).toBe(0);`,
      ),
    printTest(
      `an existing ${noun} is deleted`,
      open,
      "  const question = await shown.click('Delete');",
      "  const page = await question.submit({}, { button: 'Delete' });",
      '',
      `  expect(page.text).toContain('${humanize(noun)} deleted');`,
      `  expect(await ${name}.tryFind(id)).toBeNull();`,
    ),
  );
}
