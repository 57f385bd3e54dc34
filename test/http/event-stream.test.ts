import { once } from 'node:events';
import { Controller, Get, html, PerRequest } from 'railkeep';
import { describe, expect, it, vi } from 'vitest';
import { startAction } from '../support/web-action.js';
import { fallibleCommit, startApp } from '../support/web.js';

describe('server-sent events', () => {
  it('are framed so that no data can forge a field', async () => {
    const { visitor } = await startAction((c) =>
      c.eventStream(async function* () {
        yield { data: 'a\r\n\nevent: forged' };
        yield { event: 'tick', id: 2, retryMs: 500, data: { n: 1n } };
        yield { data: html`<b>${'<'}</b>` };
      }),
    );
    const { body, headers } = await visitor.get('/act');
    expect(headers['content-type']).toBe('text/event-stream; charset=utf-8');
    expect(body.split('\n\n')).toEqual([
      ':',
      'data: a\ndata: \ndata: event: forged',
      'event: tick\nid: 2\nretry: 500\ndata: {"n":"1"}',
      'data: <b>&lt;</b>',
      '',
    ]);
  });

  it('do not start when the commit fails, nor for HEAD', async () => {
    const source = vi.fn();
    const commit = fallibleCommit();
    const { visitor } = await startAction((c) => c.eventStream(source), {
      aroundRequest: commit.aroundRequest,
    });
    await visitor.send('HEAD', '/act');
    commit.fails = true;
    expect((await visitor.get('/act')).statusCode).toBe(500);
    expect(source).not.toHaveBeenCalled();
  });

  it('end, and log an error, when the source fails', async () => {
    const { visitor, logs } = await startAction((c) =>
      c.eventStream(async function* () {
        yield { event: 'a\nb', data: 1 };
      }),
    );
    expect(await visitor.read('/act')).toBe(':\n\n');
    expect(logs.filter(({ level }) => level === 50)).toMatchObject([{ err: { code: 'E_INVALID_ARGUMENT' } }]);
  });

  async function connected() {
    const steps: string[] = [];
    @PerRequest()
    class FeedController extends Controller {
      @Get()
      index() {
        return this.eventStream(async function* (signal) {
          yield { data: 'first' };
          await once(signal, 'abort');
          steps.push('aborted');
        });
      }

      dispose() {
        steps.push('disposed');
      }
    }
    const app = await startApp({ classes: [FeedController] });
    const reader = (await fetch(`${await app.listen()}/feed`))
      .body!.pipeThrough(new TextDecoderStream())
      .getReader();
    let text = '';
    while (!text.includes('first')) text += (await reader.read()).value;
    return { ...app, reader, steps };
  }

  it('arrive as they are made, and end with the request’s services when the client goes', async () => {
    const { reader, steps } = await connected();
    expect(steps).toEqual([]);
    await reader.cancel();
    await vi.waitFor(() => expect(steps.toSorted()).toEqual(['aborted', 'disposed']));
  });

  it('do not hold up shutdown', async () => {
    const { reader, steps, server } = await connected();
    await server.close();
    expect((await reader.read()).done).toBe(true);
    expect(steps).toEqual(['aborted', 'disposed']);
  });
});
