import { expect, it } from 'vitest';
import { startAction } from '../support/web-action.js';
import { startApp } from '../support/web.js';

it("lets an action use Fastify's validator", async () => {
  const { visitor } = await startAction((c) =>
    c.json(c.request.validateInput(c.request.query, { type: 'object', required: ['page'] })),
  );
  expect([await visitor.read('/act?page=2'), await visitor.read('/act')]).toEqual(['true', 'false']);
});

it("leaves a plugin's schemas to Fastify, which takes header names in any case", async () => {
  const headers = { type: 'object', required: ['X-Key'] };
  const { visitor } = await startApp({
    settings: { fastify: (app) => void app.get('/own', { schema: { headers } }, () => 'let in') },
  });
  expect(await visitor.read('/own', { 'x-key': '1' })).toBe('let in');
  expect((await visitor.get('/own')).statusCode).toBe(400);
});
