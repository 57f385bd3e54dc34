import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { compileTemplate } from '../../src/views/compiler/compile-template.js';
import { CHECKOUT, createAppFolder } from '../support/app-folder.js';
import { type Block, blocksOf, PAGES } from './pages.js';
import { sampleModule } from './sample-module.js';
import { TUTORIAL, tutorialSteps } from './tutorial-steps.js';

const blocks = PAGES.flatMap((page) => blocksOf(page));
const inCheckout = (file: string) => join(CHECKOUT, file);

const WRONG = {
  'an unknown method': 'await Link.findEach();',
  'an unknown property in a query': "await Link.query().orderBy('titel').all();",
  'a wrong option of a member': "@Property('string', { lenght: 3 }) name!: string;",
  'a wrong call in an action': 'this.flash.put();',
  'a name from nowhere': 'await frobnicate();',
};

function sourcesFor(page: string) {
  const own = `test/docs/context/${basename(page, '.md').toLowerCase()}.ts`;
  const files = [own, 'dist/index.d.ts', 'dist/testing/index.d.ts', 'test/docs/context/common.ts'];
  return files.map(inCheckout).filter((file) => existsSync(file));
}

describe('TypeScript samples', () => {
  const samples = blocks.filter(({ language, page }) => language === 'ts' && page !== TUTORIAL);
  let problems: string[];

  /** Compiles every sample, and the tutorial's application after each step, as a new application would. */
  beforeAll(async () => {
    const app = await createAppFolder({
      'src/models/user.ts': `export { User } from ${JSON.stringify(inCheckout('test/docs/context/common.js'))};`,
    });
    const add = (name: string, { page, code }: Pick<Block, 'page' | 'code'>) =>
      app.write({ [`samples/${name}.ts`]: sampleModule(code, sourcesFor(page)) });
    for (const sample of samples) add(`${basename(sample.page)}@${sample.line}`, sample);
    for (const [name, code] of Object.entries(WRONG))
      add(`wrong ${name}`, { page: 'wrong', code: `${code}\n` });
    for (const [index, { files }] of tutorialSteps().entries()) {
      for (const [file, code] of Object.entries(files))
        app.write({ [`samples/step-${index + 1}/${file}`]: code });
    }
    const { compilerOptions } = JSON.parse(app.read('tsconfig.json'));
    // The imports that are added do not say which names are only types.
    const options = { ...compilerOptions, isolatedModules: false };
    app.write({ 'tsconfig.json': JSON.stringify({ compilerOptions: options, include: ['samples'] }) });

    const compiler = [inCheckout('node_modules/typescript/bin/tsc'), '--pretty', 'false'];
    const { stdout, stderr } = spawnSync(process.execPath, compiler, { cwd: app.root, encoding: 'utf8' });
    problems = `${stdout}${stderr}`
      .replace(
        /^samples\/(\S+)@(\d+)\.ts\((\d+),\d+\)/gm,
        (_all, page, start, line) => `${page}:${+start + +line - 1}`,
      )
      .split(/\n(?! )/)
      .filter((problem) => problem !== '');
  });

  test('all compile against the public API', () => {
    expect(samples.length).toBeGreaterThan(80);
    expect(problems.filter((problem) => !problem.startsWith('samples/wrong ')).join('\n')).toBe('');
  });

  test.each(Object.keys(WRONG))('one with %s is refused', (name) => {
    expect(problems).toContainEqual(expect.stringContaining(`samples/wrong ${name}.ts(1,`));
  });
});

describe('template samples', () => {
  const compile = (name: string, code: string) =>
    compileTemplate(name, code, { helperNames: new Set(), checkVariables: true });

  test('all compile', () => {
    const templates = blocks.filter(({ language }) => language === 'html');
    expect(templates.length).toBeGreaterThan(15);
    for (const { page, line, code } of templates) compile(`${page}:${line}`, code);
  });

  test('one with an unclosed loop is refused', () => {
    expect(() => compile('wrong', '<% for (const link of it.links) { %>')).toThrow('wrong');
  });
});

test('no sample escapes the checks by its language', () => {
  const checked = ['ts', 'html', 'json'];
  const notOurs = ['sh', 'sql', 'nginx', 'ini', 'yaml', 'dockerfile'];
  const isOutput = ({ language, code }: Block) => ['', 'text'].includes(language) && !/;\s*$/.test(code);
  const isEdit = ({ language, page }: Block) => language === 'diff' && page === TUTORIAL;
  const others = blocks.filter((block) => ![...checked, ...notOurs].includes(block.language));

  expect(others.filter((block) => !isOutput(block) && !isEdit(block))).toEqual([]);
  expect(blocks.filter(({ code }) => /@ts-(ignore|nocheck)/.test(code))).toEqual([]);
  for (const { language, code } of blocks) if (language === 'json') JSON.parse(code);
});
