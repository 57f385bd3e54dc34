import { sql as theirs } from 'kysely';
import { expect, test } from 'vitest';
import { compile, sql } from '../../src/database/fragments.js';
import { createKysely } from '../../src/database/kysely.js';

test("a program's parameters are numbered among the statement's own", () => {
  const given = sql.given(theirs`b = ${2} and c = '$1' and d = ${3}`);
  expect(compile(sql`a = ${1} and ${given} and e in (${sql.join([4, sql`${5} + 1`])})`)).toEqual({
    sql: "a = $1 and b = $2 and c = '$1' and d = $3 and e in ($4, $5 + 1)",
    parameters: [1, 2, 3, 4, 5],
  });
});

test("a program's subquery keeps its parentheses", () => {
  const subquery = createKysely<any>({ execute: expect.unreachable }).selectFrom('t').select('n');
  expect(compile(sql`n = ${sql.given(subquery as never)}`).sql).toBe('n = (select "n" from "t")');
});

test('a value that looks like SQL stays a parameter', () => {
  const values = [{ texts: ['drop table t'], values: [] }, theirs`drop table t`];
  expect(compile(sql.join(values))).toEqual({ sql: '$1, $2', parameters: values });
});
