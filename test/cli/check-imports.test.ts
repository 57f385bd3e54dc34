import { expect, test } from 'vitest';
import { AppFolder, CHECKOUT, type Files } from '../support/app-folder.js';
import { launch } from '../support/command.js';
import { temporaryFolder } from '../support/database.js';

const GOOD = {
  'src/support/a.ts': "import type { B } from './b.js'; // import '../http/c.js'",
  'src/support/b.ts': "import './a.js';",
  'src/http/c.ts': "import { a } from '../support/a.js';",
  'demo/d.ts': "import 'railkeep'; import 'node:fs'; import '../components/e.js';",
};

async function check(files: Files) {
  const tree = new AppFolder(await temporaryFolder());
  tree.write({ ...GOOD, ...files });
  return launch(CHECKOUT, [process.execPath, 'scripts/check-imports.js', tree.root]).ended;
}

test('passes a tree whose only cycle is of types', async () => {
  expect(await check({})).toMatchObject({ status: 0, stderr: '' });
});

test.each([
  [
    'src/http/x.ts',
    "import type { R } from '../record/r.js';",
    'imports src/record/r.ts, which src/http may not',
  ],
  ['src/support/x.ts', "export * from '../http/c.js';", 'which src/support may not'],
  ['src/support/x.ts', "const f = () => import('../http/c.js');", 'which src/support may not'],
  ['src/support/x.ts', "type C = import('../http/c.js').C;", 'which src/support may not'],
  ['src/http/x.ts', "import { a } from 'railkeep';", 'Import the file itself'],
  [
    'src/support/a.ts',
    "import { type B } from './b.js';",
    'cycle: src/support/a.ts -> src/support/b.ts -> src/support/a.ts',
  ],
  ['src/jobs/x.ts', 'export {};', 'src/jobs has no row'],
  ['demo/x.ts', "import '../src/http/c.js';", 'The demo may import only'],
  ['components/x.ts', "import 'fastify';", 'The demo may import only'],
])('fails when %s has %s', async (file, code, message) => {
  expect(await check({ [file]: code })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});
