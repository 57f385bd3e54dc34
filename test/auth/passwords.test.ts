import { scryptSync } from 'node:crypto';
import { hashPassword, InvalidArgumentError, passwordNeedsRehash, verifyPassword } from 'railkeep';
import { describe, expect, it } from 'vitest';

const hash = await hashPassword(' café ');

describe('a password hash', () => {
  it('is salted scrypt that records its cost', async () => {
    expect(hash).toMatch(/^\$scrypt\$ln=15,r=8,p=3\$[\w+/]{22}\$[\w+/]{43}$/);
    expect(hash).toHaveLength(88);
    expect(await hashPassword(' café ')).not.toBe(hash);
    expect(passwordNeedsRehash(hash)).toBe(false);
  });

  it.each([
    [' café ', true],
    [' cafe\u0301 ', true],
    ['café', false],
    ['', false],
    [undefined, false],
  ])('given %j answers %s', async (typed, expected) => {
    expect(await verifyPassword(typed, hash)).toBe(expected);
  });

  it.each([undefined, null, ''])('that is %j matches nothing', async (missing) => {
    expect(await verifyPassword('', missing)).toBe(false);
  });

  it('of another cost still verifies, and asks to be made again', async () => {
    const key = scryptSync('old', 'saltsaltsalt', 24, { N: 1024, r: 8, p: 1 });
    const old = `$scrypt$ln=10,r=8,p=1$${btoa('saltsaltsalt')}$${key.toString('base64')}`;
    expect([await verifyPassword('old', old), passwordNeedsRehash(old)]).toEqual([true, true]);
  });

  it('refuses swapped arguments without repeating them, and an empty password', async () => {
    await expect(verifyPassword(hash, 'hunter2')).rejects.toThrow(/^(?!.*hunter2).*typed password first/);
    await expect(hashPassword('')).rejects.toThrow(InvalidArgumentError);
  });
});
