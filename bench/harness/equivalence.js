// What each page must say is worked out from the database, so no contender is the measure of another.
import { SECURITY_HEADERS } from '../apps/shared/settings.js';
import { OWN_LINKS } from './database.js';
import { expectSame } from './errors.js';
import { Visitor } from './visitor.js';

const HTML = { 'content-type': 'text/html; charset=utf-8' };
const NO_STORE = { 'cache-control': 'no-store' };

function expectAnswer(what, { status, headers }, expectedStatus, moreHeaders) {
  expectSame(`${what}, status`, status, expectedStatus);
  for (const [name, value] of Object.entries({ ...SECURITY_HEADERS, ...moreHeaders })) {
    expectSame(`${what}, ${name}`, headers[name], value);
  }
}

/** Every piece of text and every link's target, in the order of the page. */
function visible(node) {
  if (node.type === 'text') return node.data.trim() || [];
  return [node.attribs?.href ?? [], ...(node.children ?? []).map(visible)].flat();
}

export async function checkJson(server) {
  const response = await new Visitor(server).get('/json');
  const what = `${server.label}: /json`;
  expectAnswer(what, response, 200, { ...NO_STORE, 'content-type': 'application/json; charset=utf-8' });
  expectSame(what, response.body, '{"message":"Hello, World!"}');
  return { path: '/json', bodyBytes: response.body.length };
}

export async function checkFortunes(server, database) {
  const rows = await database.query(
    `select * from (select id, message from fortunes union select 0, 'Added at request time.') all_rows
     order by message collate "C"`,
  );
  const response = await new Visitor(server).get('/fortunes');
  const what = `${server.label}: /fortunes`;
  expectAnswer(what, response, 200, { ...HTML, ...NO_STORE });
  const cells = rows.flatMap(({ id, message }) => [String(id), message]);
  expectSame(what, visible(response.page.root()[0]), ['Fortunes', 'id', 'message', ...cells]);
  return { path: '/fortunes', bodyBytes: response.body.length };
}

export async function checkList(server, database) {
  const what = `${server.label}: /links`;
  const { status, location } = await new Visitor(server).get('/links');
  expectSame(`${what} turns a stranger away`, status === 401 || location === '/login', true);

  const links = await database.query(
    `select url, title, username, notes,
       (select json_agg(array['/tags/' || tags.id, name] order by tags.id)
        from tags join links_tags on tag_id = tags.id where link_id = links.id) as tags
     from links join users on users.id = owner_id order by links.id limit 50`,
  );
  const visitor = await Visitor.loggedIn(server);
  const response = await visitor.get('/links');
  expectAnswer(what, response, 200, HTML);
  const items = links.map((link) => Object.values(link)).flat(3);
  expectSame(what, visible(response.page.root()[0]), ['Links', '/links', 'Links', 'Log out user1', ...items]);
  return { path: '/links', cookie: visitor.cookie, bodyBytes: response.body.length };
}

export async function checkForm(server, database) {
  const what = `${server.label}: the form post`;
  const { fieldPrefix = '' } = server;
  const values = {
    title: `Saved by ${server.label} <&> ${Date.now()}`,
    url: 'https://example.com/é',
    notes: 'Read.',
  };
  const stored = (id) => database.query('select title, url, notes from links where id = $1', [id]);
  const post = (visitor, { id = OWN_LINKS.first, changes, csrf, headers }) => {
    const fields = Object.entries({ ...values, ...changes }).map(([name, value]) => [
      fieldPrefix + name,
      value,
    ]);
    return visitor.post(`/links/${id}`, { ...Object.fromEntries(fields), ...csrf }, headers);
  };

  const refusals = {
    'a wrong CSRF token': { csrf: { _csrf: 'wrong' } },
    'another origin': { headers: { origin: 'https://example.com' } },
    "someone else's link": { id: 1 },
    'a blank title': { changes: { title: ' ' } },
    'a long title': { changes: { title: 'x'.repeat(201) } },
    'a bad URL': { changes: { url: 'nowhere' } },
  };
  for (const [name, request] of Object.entries(refusals)) {
    const before = await stored(request.id ?? OWN_LINKS.first);
    const { status, location } = await post(await Visitor.loggedIn(server), request);
    expectSame(`${what} refuses ${name} (${status})`, status < 500 && location !== '/links', true);
    expectSame(`${what} with ${name} leaves the row`, await stored(request.id ?? OWN_LINKS.first), before);
  }

  const visitor = await Visitor.loggedIn(server);
  const { cookie, token } = visitor;
  expectAnswer(what, await post(visitor, {}), 303, { location: '/links' });
  expectSame(`${what} writes`, await stored(OWN_LINKS.first), [values]);
  for (const message of ['Link saved', '']) {
    expectSame(`${what}, flash`, (await visitor.get('/links')).page('[role=status]').text(), message);
  }
  return { path: '/links/', cookie, form: { token, fieldPrefix } };
}
