import { randomFillSync } from 'node:crypto';

// A call to the generator costs about the same for 12 bytes as for these. Node's randomUUID does likewise.
const stock = Buffer.allocUnsafeSlow(4096);
let used = stock.length;

/** Fills `target` with random bytes that are fit for secrets and are never given out again. */
export function fillRandom(target: Buffer): Buffer {
  for (let at = 0; at < target.length; at++) {
    if (used === stock.length) {
      randomFillSync(stock);
      used = 0;
    }
    target[at] = stock[used++]!;
  }
  return target;
}
