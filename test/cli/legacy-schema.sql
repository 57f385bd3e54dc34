create type mood as enum ('calm', 'it''s fine');
create schema archive;

create table "tblCustomer" (
  "CustomerID" bigserial primary key,
  "Full Name" varchar(80) not null,
  email varchar not null unique,
  mood mood not null default 'calm',
  kind varchar(10) not null default 'retail' check (kind in ('retail', 'trade')),
  age smallint default 0 check (age >= 0),
  credit numeric(10, 2) not null default 0,
  score real,
  active boolean not null default true,
  settings json not null default '{}',
  nicknames text[] check (cardinality(nicknames) < 5),
  joined timestamp not null default now(),
  seen timestamptz,
  "save" text,
  "2fa" boolean,
  shout text generated always as (upper("Full Name")) stored,
  referrer_id integer references "tblCustomer"
);
create table countries (code char(2) primary key, name text not null);
create unique index on countries (lower(name));
create table profiles (customer_id bigint primary key references "tblCustomer" on delete cascade, photo bytea);
create table "order" (
  id uuid primary key default gen_random_uuid(),
  buyer bigint not null references "tblCustomer",
  payer_id bigint references "tblCustomer" on delete set null,
  country_code char(2) references countries,
  contact varchar references "tblCustomer" (email),
  placed date not null,
  number integer not null default 1,
  unique (buyer, number)
);
create table order_lines (
  position integer,
  order_id uuid references "order" on delete cascade,
  primary key (order_id, position)
);
create table line_notes (
  id integer generated always as identity primary key,
  line_position integer not null,
  line_order uuid not null,
  foreign key (line_position, line_order) references order_lines (position, order_id)
);
create table tags (id integer primary key, label text not null);
create table order_tag (tag_id integer references tags, order_id uuid references "order");
create table synonyms (tag_id integer references tags, other_id integer references tags, primary key (tag_id, other_id));
create table dates (id serial primary key, at time);
create table archive.tags (id serial primary key);
create table audit_log (line text);
create table settings (id serial primary key);
create view active_customers as select email from "tblCustomer" where active;
