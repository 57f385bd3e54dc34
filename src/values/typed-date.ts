import type { Locale } from '../i18n/locale.js';
import { instantsAt, offsetText, clockAt } from '../i18n/time-zone.js';
import { dateType } from './date.js';
import { datetimeType } from './datetime.js';
import { timeType } from './time.js';
import { checked } from './typed-input.js';
import type { Parsed } from './value-type.js';

const YEAR_FIRST = /^(\d{4}) ?[-/.年년] ?(\d\d?) ?[-/.月월] ?(\d\d?) ?[.日일]?$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?$/;
const HALF_DAY = /^(\d\d?)(:\d\d(?::\d\d)?)? ?([ap])\.? ?m\.?$/i;
const DATE_AND_TIME =
  /^(.*?[\d.日일])(?:T|,? )(\d\d?(?::\d\d[\d:.]*(?: ?[ap]\.? ?m\.?)?| ?[ap]\.? ?m\.?))(.*)$/i;

/** Reads tidied text as a date: with the year first, or in the locale's order. */
export function readTypedDate(text: string, { conventions }: Locale): Parsed<string> {
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return dateType.parse(yearFirst.slice(1).join('-'));
  const [, first, , second, year] = YEAR_LAST.exec(text) ?? [];
  if (year === undefined) return dateType.parse(text);
  if (year.length < 4) return { problem: 'must have a year of four digits' };

  const texts = { dayFirst: `${year}-${second}-${first}`, monthFirst: `${year}-${first}-${second}` };
  const known = conventions.flatMap(({ dateOrder }) => (dateOrder ? texts[dateOrder] : []));
  const readings = (known.length > 0 ? known : Object.values(texts)).map((each) => dateType.parse(each));
  const [value, rival] = new Set(readings.flatMap((each) => ('value' in each ? each.value : [])));
  if (rival !== undefined) return { problem: `could mean ${value} or ${rival}; write the one that you mean` };
  return value === undefined ? readings[0]! : { value };
}

/** Reads tidied text as a time of day, which may end in am or pm. */
export function readTypedTime(text: string): Parsed<string> {
  const [, hour, rest = ':00', half] = HALF_DAY.exec(text) ?? [];
  if (half === undefined || Number(hour) < 1 || Number(hour) > 12) return timeType.parse(text);
  return timeType.parse(`${(Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0)}${rest}`);
}

/** Reads tidied text as an instant. With no offset it is in the locale's zone, where `current` settles a tie. */
export function readTypedDatetime(text: string, locale: Locale, current: unknown): Parsed<Date> {
  const [, dateText, timeText = '', offset] = DATE_AND_TIME.exec(text) ?? [];
  if (dateText === undefined) return { problem: 'must be a date and time, such as 2024-12-31 14:30' };
  const date = readTypedDate(dateText, locale);
  if ('problem' in date) return date;
  const time = readTypedTime(timeText);
  const clock = datetimeType.parse(`${date.value}T${'value' in time ? time.value : timeText}${offset}`);
  if ('problem' in clock || offset !== '') return clock;

  const { timeZone } = locale;
  const instants = instantsAt(clock.value, timeZone);
  const [instant, rival] = instants;
  if (instant === undefined)
    return { problem: `does not exist in ${timeZone}, as the clocks go forward then` };
  if (rival === undefined) return checked(instant, (value) => datetimeType.check(value));
  const held = instants.find((each) => datetimeType.equals!(each, current as Date));
  if (held !== undefined) return { value: held };
  const [first, second] = instants.map((each) => offsetText(each, timeZone));
  return { problem: `happens twice in ${timeZone}, as the clocks go back; add ${first} or ${second}` };
}

/** An instant as a `datetime-local` control holds it. */
export function showDatetime(value: Date, { timeZone }: Locale): string {
  return datetimeType.format(clockAt(value, timeZone));
}
