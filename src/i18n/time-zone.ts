import { getOrCreate } from '../support/objects.js';

const DAY = 86_400_000;
const OFFSET = /([+\-\u2212])(\d\d):(\d\d)(?::(\d\d))?$/;
const formats = new Map<string, Intl.DateTimeFormat>();

const formatFor = (timeZone: string): Intl.DateTimeFormat =>
  getOrCreate(
    formats,
    timeZone.toLowerCase(),
    () => new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }),
  );

export function isTimeZone(name: unknown): name is string {
  try {
    return name === 'UTC' || (typeof name === 'string' && formatFor(name) !== undefined);
  } catch {
    return false;
  }
}

/** How many milliseconds the zone's clocks are ahead of UTC at an instant. */
function offsetAt(time: number, timeZone: string): number {
  if (timeZone === 'UTC') return 0;
  const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(formatFor(timeZone).format(time)) ?? [];
  return (sign === '+' ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** What the zone's clocks show at an instant, as a Date whose UTC fields say it. */
export function clockAt(instant: Date, timeZone: string): Date {
  return new Date(instant.getTime() + offsetAt(instant.getTime(), timeZone));
}

/** The instants at which the zone's clocks show this: none where they skip it, two where they go back. */
export function instantsAt(clock: Date, timeZone: string): Date[] {
  const time = clock.getTime();
  const offsets = new Set([time - DAY, time, time + DAY].map((each) => offsetAt(each, timeZone)));
  return [...offsets]
    .filter((offset) => offsetAt(time - offset, timeZone) === offset)
    .map((offset) => new Date(time - offset));
}

/** The zone's offset at an instant, as in `+02:00`. */
export function offsetText(instant: Date, timeZone: string): string {
  const offset = offsetAt(instant.getTime(), timeZone);
  return (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16);
}
