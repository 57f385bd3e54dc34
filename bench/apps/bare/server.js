import cookie from '@fastify/cookie';
import formbody from '@fastify/formbody';
import { Eta } from 'eta';
import Fastify, { LogController } from 'fastify';
import { fileURLToPath } from 'node:url';
import { addStandardHooks, isCrossOrigin } from '../shared/settings.js';
import { prepare, transaction } from './database.js';
import { csrfToken, isCsrfToken, newSession, readSession, writeSession } from './session.js';

const allFortunes = prepare('fortunes', 'select id, message from fortunes');
const userById = prepare('user', 'select id, username from users where id = $1');
const userByName = prepare('login', 'select id from users where username = $1');
const firstLinks = prepare(
  'links',
  `select l.id, l.title, l.url, l.notes, u.username
   from links l join users u on u.id = l.owner_id order by l.id limit $1`,
);
const tagsOfLinks = prepare(
  'tags',
  `select lt.link_id, t.id, t.name
   from links_tags lt join tags t on t.id = lt.tag_id where lt.link_id = any($1) order by t.id`,
);
const ownLink = prepare('link', 'select id, title, url, notes from links where id = $1 and owner_id = $2');
const updateLink = prepare('update', 'update links set title = $2, url = $3, notes = $4 where id = $1');

const eta = new Eta({ views: fileURLToPath(new URL('../shared/views', import.meta.url)), cache: true });
const page = (reply, view, data) => reply.type('text/html; charset=utf-8').send(eta.render(view, data));

const server = Fastify({
  logger: { level: process.env.LOG_LEVEL },
  logController: new LogController({ disableRequestLogging: true }),
});
addStandardHooks(server);
await server.register(cookie);
await server.register(formbody);
server.decorateRequest('session', null);
server.decorateRequest('user', null);

function noStore(_request, reply, done) {
  reply.header('cache-control', 'no-store');
  done();
}

function openSession(request, reply, done) {
  request.session = readSession(request);
  const isRead = request.method === 'GET' || request.method === 'HEAD';
  if (isRead || (!isCrossOrigin(request.headers) && isCsrfToken(request.session, request.body?._csrf)))
    done();
  else reply.code(403).send('Forbidden');
}

async function requireLogin(request, reply) {
  if (request.session?.userId) [request.user] = await userById([request.session.userId]);
  if (!request.user) return reply.redirect('/login', 303);
}

const greeting = { type: 'object', properties: { message: { type: 'string' } } };
server.get('/json', { onRequest: noStore, schema: { response: { 200: greeting } } }, () => ({
  message: 'Hello, World!',
}));

server.get('/fortunes', { onRequest: noStore }, async (_request, reply) => {
  const fortunes = await allFortunes();
  fortunes.push({ id: 0, message: 'Added at request time.' });
  fortunes.sort((a, b) => (a.message < b.message ? -1 : 1));
  return page(reply, 'fortunes', { fortunes });
});

server.get('/login', (_request, reply) => {
  const session = newSession();
  writeSession(reply, session);
  return page(reply, 'login', { csrfToken: csrfToken(session) });
});

server.post('/login', { preValidation: openSession }, async (request, reply) => {
  const [user] = await userByName([request.body.username]);
  if (!user) return reply.code(404).send('Not found');
  writeSession(reply, newSession({ userId: user.id }));
  return reply.redirect('/links', 303);
});

const loggedIn = { preValidation: [openSession, requireLogin] };

const querystring = { type: 'object', properties: { limit: { type: 'integer', default: 50 } } };
server.get('/links', { ...loggedIn, schema: { querystring } }, async ({ query, session, user }, reply) => {
  const links = new Map();
  for (const { id, title, url, notes, username } of await firstLinks([query.limit])) {
    links.set(id, { id, title, url, notes, owner: { username }, tags: [] });
  }
  for (const tag of await tagsOfLinks([[...links.keys()]])) links.get(tag.link_id).tags.push(tag);
  const { message } = session;
  if (message) writeSession(reply, { ...session, message: undefined });
  return page(reply, 'links', { links: [...links.values()], user, message, csrfToken: csrfToken(session) });
});

const params = { type: 'object', properties: { id: { type: 'integer' } } };
const body = {
  type: 'object',
  required: ['title', 'url', 'notes'],
  properties: {
    title: { type: 'string', pattern: '\\S', maxLength: 200 },
    url: { type: 'string', pattern: '^https?://\\S+$', maxLength: 255 },
    notes: { type: 'string' },
  },
};
const validated = { schema: { params, body }, attachValidation: true };
server.post('/links/:id', { ...loggedIn, ...validated }, async (request, reply) => {
  if (request.validationError) return reply.code(422).send(request.validationError.message);
  const [link] = await ownLink([request.params.id, request.user.id]);
  if (!link) return reply.code(404).send('Not found');
  const { title, url, notes } = request.body;
  await transaction((client) => updateLink([link.id, title, url, notes], client));
  writeSession(reply, { ...request.session, message: 'Link saved' });
  return reply.redirect('/links', 303);
});

await server.listen({ host: '127.0.0.1', port: Number(process.env.PORT) });
