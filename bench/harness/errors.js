import { inspect, isDeepStrictEqual } from 'node:util';

/** Ends a run whose figures could not be trusted, or that cannot start. */
export class BenchmarkError extends Error {
  code = 'E_BENCHMARK';
}

export function expectSame(what, actual, expected) {
  if (isDeepStrictEqual(actual, expected)) return;
  if (Array.isArray(actual) && Array.isArray(expected)) {
    for (const [index, item] of expected.entries()) expectSame(`${what}, item ${index}`, actual[index], item);
    expectSame(`${what}, length`, actual.length, expected.length);
  }
  throw new BenchmarkError(`${what}: expected ${inspect(expected)}, but got ${inspect(actual)}.`);
}
