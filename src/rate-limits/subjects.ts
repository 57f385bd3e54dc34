import { isIPv6 } from 'node:net';
import { inputAt, readInput, stepsOf } from '../forms/binding/read-input.js';
import { BadRequestError } from '../http/errors.js';
import type { RequestContext } from '../http/request-context.js';

/** Reads a field in every spelling and place that binding accepts, so that no other one escapes the count. */
export function fieldOf(name: string): (context: RequestContext) => string | undefined {
  const path = stepsOf(name);
  return ({ request }) => {
    const inputs = [
      inputAt(readInput(request, ['route'], path.slice(0, -1)), path),
      inputAt(readInput(request, ['form']), path),
      inputAt(readInput(request, ['query']), path),
    ];
    const [value, other] = new Set(inputs.flatMap((input) => input?.texts ?? []).map(fold));
    if (other !== undefined) throw new BadRequestError(`The field "${name}" must have one value.`);
    return value;
  };
}

// Look-ups of names often ignore case and accents, so each of those spellings is the same account.
const fold = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** An IPv4 address, or the /64 of an IPv6 one, since one client has all of that to choose from. */
export function networkOf(ip: string | undefined = ''): string {
  // Some proxies forward the client's port too.
  const address = ip.replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2').replace(/%.*/, '');
  if (!isIPv6(address)) return address;
  const [head = [], tail = []] = new URL(`http://[${address}]`).hostname
    .slice(1, -1)
    .split('::')
    .map((half) => half.split(':').filter((group) => group !== ''));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  if (groups.slice(0, 6).join(':') !== '0:0:0:0:0:ffff') return groups.slice(0, 4).join(':');
  const mapped = groups.slice(6).map((group) => Number.parseInt(group, 16));
  return mapped.flatMap((pair) => [pair >> 8, pair & 0xff]).join('.');
}
