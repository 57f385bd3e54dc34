import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import { runSqlFile } from '../../../src/database/schema/sql-file.js';
import type { Database } from '../../../src/database/types.js';
import { openTestDatabase, temporaryFolder } from '../../support/database.js';
import { columnOf, emptyDatabase } from '../helpers.js';

let db: Database;
let file: string;
const notes = () => columnOf(db, 'select body from notes');

async function run(content: string | Buffer) {
  await writeFile(file, content);
  await runSqlFile(db, file);
}

beforeAll(async () => {
  db = await openTestDatabase({ poolSize: 1 });
  file = join(await temporaryFolder(), 'script.sql');
});
beforeEach(async () => {
  await emptyDatabase(db);
  await db.execute('create table notes (body text)');
});

const script = "-- a note\r\ninsert into notes values ('é😀\r\nb');\r\n";

test.each([
  ['UTF-8 with a byte-order mark', Buffer.from(`\uFEFF${script}`)],
  ['UTF-16LE', Buffer.from(`\uFEFF${script}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\uFEFF${script}`, 'utf16le').swap16()],
  ['UTF-16LE with no mark', Buffer.from(script, 'utf16le')],
])('a file in %s with CRLF gives the clean text', async (_, bytes) => {
  await run(bytes);
  expect(await notes()).toEqual(['é😀\nb']);
});

test('semicolons in text, comments and bodies end nothing', async () => {
  await run(String.raw`
    /* one; /* two; */ ' */ insert into notes values ('a;''b'), (E'c''\';'), ('\'), ($x$d;$$;$x$); -- it's;
    create function "f;"() returns text language sql begin atomic select case when true then 'e' end; end;
    create table t$a$ (n int);;
    create rule r as on insert to t$a$ do also (insert into notes values ('f'); insert into notes values ('g'));
    insert into notes select "f;"(); insert into t$a$ values (1) -- no semicolon`);
  expect(await notes()).toEqual(["a;'b", "c'';", '\\', 'd;$$;', 'e', 'f', 'g']);
});

test.each([
  ["select '😀😀😀😀',\n  1 frm\nx;", ':5: ', 'syntax error'],
  ['select\n1/0;', ':3: ', 'division by zero'],
  ['\\connect other\n', ':3: ', 'Only psql'],
  ['COPY notes (body) FROM stdin;\nb\n\\.', ':3: ', 'pg_dump --inserts'],
  ['begin;\nselect 1;', ':3: ', 'Add a COMMIT'],
  ['/* never closed\nselect 1;', ':3: ', 'unterminated'],
])('%j fails at its line and leaves nothing', async (sql, line, message) => {
  await expect(run(`insert into notes values ('a');\n-- next\n${sql}`)).rejects.toMatchObject({
    code: 'E_SQL_FILE',
    message: expect.stringMatching(`script.sql${line}.*${message}`),
  });
  expect(await notes()).toEqual([]);
});

test("a dump's settings end with the file, and its own transactions are kept", async () => {
  await run(`\\restrict abc
    select set_config('search_path', '', false);
    begin; insert into public.notes values ('a'); commit;
    begin; insert into public.notes values ('b'); rollback;
    create index concurrently on public.notes (body);\n\\unrestrict abc`);
  expect(await notes()).toEqual(['a']);
});

test('a legacy encoding and a missing file are named', async () => {
  await expect(run(Buffer.from("select 'é'", 'latin1'))).rejects.toThrow('Save it as UTF-8');
  await expect(runSqlFile(db, `${file}.absent`)).rejects.toThrow(/Cannot read .*absent/);
});
