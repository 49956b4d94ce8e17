import { DATE_ORDERS, type DateOrder } from './settings.js';

/** Milliseconds from 1970 to a day's start, under each order of its parts in which that day exists. */
export type Readings = Readonly<Partial<Record<DateOrder, number>>>;

/** A date, a time of day, or both. Nothing here depends on the machine's time zone. */
interface Stamp {
  /** The date as written, or empty for a time of day alone. */
  readonly day: string;
  /** Whole seconds from that day's start, less the zone's offset. */
  readonly seconds: number;
  readonly nanoseconds: number;
  readonly zoned: boolean;
}

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

const CLOCK =
  /(?:^|[\sT_-])(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\.?)?\s*(Z|UTC|GMT)?\s*(?:([+-])(\d\d?):?(\d\d)?)?$/i;
const COMPACT =
  /^((?:19|20)\d\d[01]\d[0-3]\d)(?:T?([0-2]\d)(?:([0-5]\d)(?:([0-5]\d)(?:\.?(\d{3,}))?)?)?(Z|[+-]\d{4})?)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;

/** Hours that count on past midnight. With no seconds, 25:30 could be minutes and seconds. */
const ELAPSED = /^(2[4-9]|[3-9]\d|[1-9]\d{2,3})(:[0-5]\d:[0-5]\d(?:[.,]\d+)?)$/;

/** Whether a date has a year such as 9999, which databases write for a missing date. */
export const isNoDate = (text: string): boolean =>
  /^(?:[29]999|000[01])[-/.]\d\d?[-/.]|^\d\d?[-/.]\d\d?[-/.](?:[29]999|000[01])/.test(text);

/** Returns undefined for a time of day that does not exist. The day is not looked at. */
export function splitStamp(text: string): Stamp | undefined {
  const elapsed = ELAPSED.exec(text);
  if (elapsed) {
    const rest = splitStamp(`0${elapsed[2]}`)!;
    return { ...rest, seconds: rest.seconds + 3600 * Number(elapsed[1]) };
  }
  const compact = COMPACT.exec(text);
  if (compact?.[2]) {
    const [, day, hour, minute = '00', second = '00', fraction = '0', zone = ''] = compact;
    return splitStamp(`${day} ${hour}:${minute}:${second}.${fraction}${zone}`);
  }
  const clock = CLOCK.exec(text);
  if (!clock) return { day: text, seconds: 0, nanoseconds: 0, zoned: false };
  const [, hours, minute, second = 0, fraction, half, utc, sign, zoneHours = 0, zoneMinutes = 0] = clock;
  if (Number(minute) > 59 || Number(second) > 60 || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  const seconds = 3600 * hour + 60 * Number(minute) + Number(second);
  const offset = (sign === '-' ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  if (seconds > 86_400 || Math.abs(offset) > 14 * 3600) return undefined;
  return {
    day: text.slice(0, clock.index),
    seconds: seconds - offset,
    nanoseconds: fraction ? Number(fraction.slice(0, 9).padEnd(9, '0')) : 0,
    zoned: Boolean(utc ?? sign),
  };
}

function startOfDay(year: string, month: string, day: string): number | undefined {
  if (!/^(?:[12]\d)?\d\d$/.test(year) || month.length > 2 || day.length > 2) return undefined;
  // A year of two digits is from 1969 to 2068, as in POSIX.
  const century = year.length === 4 ? 0 : Number(year) < 69 ? 2000 : 1900;
  const date = new Date(Date.UTC(century + Number(year), Number(month) - 1, Number(day)));
  return date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day)
    ? date.getTime()
    : undefined;
}

const underAny = (start: number | undefined): Readings =>
  start === undefined ? {} : Object.fromEntries(DATE_ORDERS.map((order) => [order, start]));

/** A day that does not exist, or text that is not a date, has no readings. */
export function readDay(text: string): Readings {
  const parts = text
    .replace(WEEKDAY, '')
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
    .replace(/(?<=\d)(?:st|nd|rd|th)\b|\s+at\s*$/gi, '')
    .split(/[-/.,\s年月日]+/)
    .filter(Boolean);
  const digits = parts.filter((part) => /^\d+$/.test(part));
  if (parts.length !== 3 || digits.length < 2) return {};
  const [first, second, third] = digits;
  if (digits.length === 2) {
    const word = parts.find((part) => !digits.includes(part))!.toLowerCase();
    const month = String(1 + MONTHS.findIndex((name) => word.length >= 3 && name.startsWith(word)));
    return underAny(first.length === 4 ? startOfDay(first, month, second) : startOfDay(second, month, first));
  }
  if (first.length === 4) return underAny(startOfDay(first, second, third));
  const readings = {
    dmy: startOfDay(third, second, first),
    mdy: startOfDay(third, first, second),
    ymd: startOfDay(first, second, third),
  };
  return Object.fromEntries(Object.entries(readings).filter(([, start]) => start !== undefined));
}

/** Whether a number such as 20260302 or 20260302090003 spells a date. */
export const isCompactDate = (text: string): boolean =>
  COMPACT.test(text) &&
  /^(?:\d{8}|\d{12}|\d{14}|\d{17})$/.test(text) &&
  readDay(text.slice(0, 8)).ymd !== undefined;

/** Whether ten digits spell a date and its hour, as 2026050408 does. They are a Unix time of the 2030s too. */
export const isDateAndHour = (text: string): boolean =>
  /^\d{8}(?:[01]\d|2[0-4])$/.test(text) && isCompactDate(text.slice(0, 8));

/** Whether they spell a year of two digits, a day and a minute, as 2605040830 does. */
export const isShortDateAndMinute = (text: string): boolean =>
  /^\d{10}$/.test(text) && isCompactDate(`20${text}`);

export function isStamp(text: string): boolean {
  const day = text === '' ? undefined : splitStamp(text)?.day;
  return day !== undefined && (day === '' || Object.keys(readDay(day)).length > 0);
}
