// Queries on PostgreSQL's catalogs. Each gives one JSON value for the table whose pg_class row is `t`.

/** A schema's name, or null for the one that unqualified names go to. */
export const schemaOf = (relation: string): string =>
  `(select nullif(nspname, current_schema()) from pg_namespace where oid = ${relation}.relnamespace)`;

const columnNames = (table: string, numbers: string): string => `(
  select json_agg(a.attname order by k.place)
  from unnest(${numbers}) with ordinality k (number, place)
  join pg_attribute a on a.attrelid = ${table} and a.attnum = k.number)`;

// A serial column numbers its rows as an identity column does.
const COLUMNS = `
  select json_agg(json_build_object(
    'name', a.attname,
    'type', format_type(a.atttypid, a.atttypmod),
    'nullable', not a.attnotnull,
    'identity', nullif(a.attidentity <> '' or x.serial, false),
    'default', case when a.attgenerated = '' and not x.serial then pg_get_expr(d.adbin, t.oid, true) end,
    'generated', nullif(a.attgenerated <> '', false)
  ) order by a.attnum)
  from pg_attribute a
  left join pg_attrdef d on d.adrelid = t.oid and d.adnum = a.attnum
  cross join lateral (
    select d.oid is not null and pg_get_expr(d.adbin, t.oid) like 'nextval(%' and exists (
      select from pg_depend o join pg_sequence s on s.seqrelid = o.objid
      where o.refclassid = 'pg_class'::regclass and o.refobjid = t.oid and o.refobjsubid = a.attnum
    ) as serial) x
  where a.attrelid = t.oid and a.attnum > 0 and not a.attisdropped`;

const PRIMARY_KEY = `
  select ${columnNames('t.oid', 'c.conkey')} from pg_constraint c where c.conrelid = t.oid and c.contype = 'p'`;

const FOREIGN_KEYS = `
  select json_agg(json_build_object(
    'name', c.conname,
    'columns', ${columnNames('t.oid', 'c.conkey')},
    'references', json_build_object(
      'schema', ${schemaOf('r')}, 'table', r.relname, 'columns', ${columnNames('r.oid', 'c.confkey')}),
    'onDelete', case c.confdeltype
      when 'a' then 'no action' when 'r' then 'restrict' when 'c' then 'cascade' else 'set null' end
  ) order by c.conname)
  from pg_constraint c join pg_class r on r.oid = c.confrelid
  where c.conrelid = t.oid and c.contype = 'f' and c.confdeltype <> 'd' and c.conparentid = 0`;

// An index is kept only if its whole definition is its plain or lower-cased columns and its condition.
const INDEXES = `
  select json_agg(json_build_object(
    'name', c.relname, 'columns', k.columns, 'unique', i.indisunique, 'lowerCase', k.lowered,
    'where', pg_get_expr(i.indpred, t.oid, true)
  ) order by c.relname)
  from pg_index i
  join pg_class c on c.oid = i.indexrelid
  cross join lateral (
    select json_agg(a.attname order by place) as columns,
      json_agg(a.attname order by place) filter (where number = 0) as lowered,
      string_agg(part, ', ' order by place) as parts
    from unnest(i.indkey) with ordinality u (number, place)
    cross join pg_get_indexdef(c.oid, place::int, true) part
    join pg_attribute a on a.attrelid = t.oid and part in (
      quote_ident(a.attname), format('lower(%I)', a.attname), format('lower(%I::text)', a.attname))) k
  where i.indrelid = t.oid and i.indisvalid and not i.indisprimary and not i.indisexclusion
    and starts_with(reverse(pg_get_indexdef(c.oid, 0, true)), reverse(
      ' USING btree (' || k.parts || ')' || coalesce(' WHERE ' || pg_get_expr(i.indpred, t.oid, true), '')))`;

const CHECKS = `
  select json_agg(json_build_object(
    'name', c.conname, 'expression', pg_get_expr(c.conbin, t.oid, true)
  ) order by c.conname)
  from pg_constraint c where c.conrelid = t.oid and c.contype = 'c'`;

export const TABLE_DEFINITION = `json_strip_nulls(json_build_object(
  'schema', ${schemaOf('t')},
  'name', t.relname,
  'columns', coalesce((${COLUMNS}), '[]'),
  'primaryKey', coalesce((${PRIMARY_KEY}), '[]'),
  'foreignKeys', coalesce((${FOREIGN_KEYS}), '[]'),
  'indexes', coalesce((${INDEXES}), '[]'),
  'checks', coalesce((${CHECKS}), '[]')))`;

/** Holds for what an application made, as opposed to PostgreSQL or an extension. */
export const IS_APPLICATIONS = `
  t.relnamespace in (select oid from pg_namespace where nspname !~ '^pg_' and nspname <> 'information_schema')
  and not exists (select from pg_depend where classid = 'pg_class'::regclass and objid = t.oid and deptype = 'e')`;
