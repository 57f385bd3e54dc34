import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Controller, DataBind, errorsOf, Field, Post, Put, type UploadedFile, validate } from 'railkeep';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { startApp } from '../support/web.js';
import { multipart, PNG } from './helpers.js';

class Album {
  @Field('file', { maxBytes: 1000, accept: ['image/*', '.txt'] }) cover!: UploadedFile;
  @Field('file', { list: true }) photos!: UploadedFile[];
  @Field('binary', { nullable: true }) thumbnail!: Uint8Array | null;
}

let temporary: string;
const leftOver = () => readdirSync(temporary).filter((name) => name.startsWith('railkeep-upload-'));
const allRemoved = () => vi.waitFor(() => expect(leftOver()).toEqual([]), 20_000);

beforeEach(() => {
  temporary = mkdtempSync(join(tmpdir(), 'railkeep-uploads-test-'));
  vi.stubEnv('TMPDIR', temporary);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(temporary, { recursive: true });
  });
});

async function start(limits = {}, act: (album: Album) => unknown = () => {}) {
  class AlbumsController extends Controller {
    @Post()
    async index(@DataBind('album', { allow: ['*'] }) album: Album) {
      if (!(await validate(album))) return this.json(errorsOf(album).messages, { status: 422 });
      await act(album);
      return this.json({ cover: album.cover, photos: album.photos, thumbnail: album.thumbnail?.length });
    }

    @Put('')
    replace() {
      return this.text('put');
    }
  }
  const app = await startApp({ classes: [AlbumsController], settings: { limits } });
  const token = await app.visitor.token();
  const send = (type: string, body: Buffer) =>
    app.visitor.send('POST', '/albums', { 'content-type': type }, body);
  const upload = async (...parts: [string, string | File][]) =>
    send(...(await multipart([['_csrf', token], ...parts])));
  return { ...app, send, upload };
}

const picture = (name = 'dot.png') => new File([PNG], name, { type: 'image/png' });

describe('an upload', () => {
  test('is on disk for the action, can be kept, and is removed afterwards', async () => {
    const kept = join(temporary, 'kept', 'cover.png');
    const { upload } = await start({}, async ({ cover }) => {
      expect(readFileSync(cover.path)).toEqual(PNG);
      await cover.saveTo(kept);
    });
    const response = await upload(
      ['album.cover', picture('Übersicht 日本.png')],
      ['album.photos', picture()],
      ['album.photos', picture()],
      ['album.thumbnail', picture()],
    );
    expect(response.json()).toMatchObject({
      cover: { name: 'Übersicht 日本.png', type: 'image/png', size: PNG.length },
      photos: [{}, {}],
      thumbnail: PNG.length,
    });
    await allRemoved();
    expect(readFileSync(kept)).toEqual(PNG);
  });

  test('loses the folders in its name', async () => {
    const response = await (await start()).upload(['album.cover', picture('../../etc/dot.png')]);
    expect(response.json().cover.name).toBe('dot.png');
  });

  test.each([
    [new File(['x'.repeat(1001)], 'big.txt'), 'Cover must be no larger than 1 kB'],
    [
      new File(['<script>'], 'fake.png', { type: 'image/png' }),
      'Cover must be a file of type image/* or .txt',
    ],
    [
      new File(['<svg/>'], 'logo.svg', { type: 'image/svg+xml' }),
      'Cover must be a file of type image/* or .txt',
    ],
    [new File([], ''), 'Cover is required'],
    ['dot.png', 'Cover must be an uploaded file'],
  ])('that breaks a rule is a field error: %#', async (file, message) => {
    expect((await (await start()).upload(['album.cover', file])).json()).toEqual([message]);
    await allRemoved();
  });

  test('of exactly the limit is whole, and one byte more is a 413 that names it', async () => {
    const { upload } = await start({ fileBytes: 500, files: 2 });
    expect((await upload(['album.cover', new File(['x'.repeat(500)], 'a.TXT')])).json().cover.size).toBe(500);
    expect(await upload(['album.cover', new File(['x'.repeat(501)], 'a.txt')])).toMatchObject({
      statusCode: 413,
      body: expect.stringContaining('limits.fileBytes'),
    });
    expect(await upload(['a', picture()], ['b', picture()], ['c', picture()])).toMatchObject({
      statusCode: 413,
      body: expect.stringContaining('limits.files'),
    });
    await allRemoved();
  });

  test('may be larger than limits.bodyBytes', async () => {
    const response = await (
      await start()
    ).upload(['album.cover', picture()], ['album.photos', new File([Buffer.alloc(3_000_000)], 'raw')]);
    expect(response.json().photos[0].size).toBe(3_000_000);
  });

  test('is removed when the action fails, the token is missing or the body is cut short', async () => {
    const { upload, send } = await start({}, () => Promise.reject(new Error('Failed')));
    const [type, body] = await multipart([['album.cover', picture()]]);
    const responses = [
      await upload(['album.cover', picture()]),
      await send(type, body),
      await send(type, body.subarray(0, -60)),
      await send('multipart/form-data', body),
    ];
    expect(responses.map(({ statusCode }) => statusCode)).toEqual([500, 403, 400, 400]);
    await allRemoved();
  });

  test('is removed when the client goes away half-way', async () => {
    const { port } = new URL(await (await start()).listen());
    const [type, body] = await multipart([['album.cover', new File([Buffer.alloc(200_000)], 'a.txt')]]);
    const socket = connect(Number(port), '127.0.0.1');
    socket.write(
      `POST /albums HTTP/1.1\r\nHost: localhost\r\nContent-Type: ${type}\r\nContent-Length: ${body.length}\r\n\r\n`,
    );
    socket.write(body.subarray(0, 100_000));
    await vi.waitFor(() => expect(leftOver()).toHaveLength(1), 20_000);
    socket.destroy();
    await allRemoved();
  });

  test('can be put with _method', async () => {
    expect((await (await start()).upload(['_method', 'PUT'], ['a', picture()])).body).toBe('put');
  });
});
