import fc from 'fast-check';
import { Controller, Get, InvalidArgumentError, Param, PerRequest, SignedTokens } from 'railkeep';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { bootForTest } from '../support/web-boot.js';

const tokens = new SignedTokens(['secret']);
const HOUR = { expiresInSeconds: 3600 };

describe('a signed token', () => {
  it('goes through a URL and gives its value back', async () => {
    @PerRequest()
    class ConfirmController extends Controller {
      constructor(private readonly signer: SignedTokens) {
        super();
      }

      @Get()
      index() {
        return this.redirect(ConfirmController, 'check', {
          token: this.signer.sign('confirm', { id: 7 }, HOUR),
        });
      }

      @Get(':token')
      async check(@Param('token') token: string) {
        return this.json(await this.signer.verify('confirm', token));
      }
    }
    const visitor = (await bootForTest({ classes: [ConfirmController] })).newVisitor();
    expect(await visitor.read((await visitor.get('/confirm')).headers.location!)).toBe('{"id":7}');
  });

  it('is good for one purpose, until its time, even when pasted with spaces', async () => {
    const token = tokens.sign('reset', 7, HOUR);
    expect(await tokens.verify('reset', ` ${token}\n`)).toBe(7);
    expect(await tokens.verify('confirm', token)).toBeUndefined();
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3_602_000 });
    onTestFinished(() => void vi.useRealTimers());
    expect(await tokens.verify('reset', token)).toBeUndefined();
  });

  it('is worthless once any character is changed, and no input throws', async () => {
    const token = tokens.sign('reset', 7, HOUR);
    for (let at = 0; at < token.length; at++) {
      const altered = token.slice(0, at) + (token[at] === 'A' ? 'B' : 'A') + token.slice(at + 1);
      expect(await tokens.verify('reset', altered)).toBeUndefined();
    }
    const refused = async (given: unknown) => (await tokens.verify('reset', given)) === undefined;
    await fc.assert(fc.asyncProperty(fc.anything(), refused), { seed: 5 });
  });

  it('outlasts a change of secret while the old one is listed', async () => {
    const token = tokens.sign('reset', 7, HOUR);
    expect(await new SignedTokens(['new', 'secret']).verify('reset', token)).toBe(7);
    expect(await new SignedTokens(['new']).verify('reset', token)).toBeUndefined();
  });

  it('ends when what it is bound to changes, and does not show that', async () => {
    const token = tokens.sign('reset', 7, { ...HOUR, boundTo: 'old hash' });
    expect(Buffer.from(token.split('.')[0]!, 'base64url').toString()).not.toContain('old hash');
    expect(await tokens.verify('reset', token, { boundTo: async () => 'old hash' })).toBe(7);
    expect(await tokens.verify('reset', token, { boundTo: () => 'new hash' })).toBeUndefined();
    expect(await tokens.verify('reset', token, { boundTo: () => undefined })).toBeUndefined();
    await expect(tokens.verify('reset', token)).rejects.toThrow('verify it with boundTo too');
  });

  it('must expire, and hold only what JSON can', () => {
    expect(() => tokens.sign('reset', 7, {} as never)).toThrow(InvalidArgumentError);
    expect(() => tokens.sign('reset', new Date(), HOUR)).toThrow('cannot hold');
  });
});
