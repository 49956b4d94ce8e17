/** What a number's format makes of it. A duration counts hours on past 24. */
export type NumberKind = 'number' | 'date' | 'duration';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const DAY_ZERO = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
/** Times within this many days of a workbook's day 0 have no date. */
const DATELESS_DAYS = 61;
const YEARS = { from: Date.UTC(1000, 0, 1), to: Date.UTC(10_000, 0, 1) };

export type DateSystem = keyof typeof DAY_ZERO;

/** The built-in formats of dates and times, with those of East Asia and Thailand. */
const DATE_FORMATS = /^(?:1[4-9]|2[0-27-9]|3[0-6]|4[57]|5[0-8]|7[1-9]|8[01])$/;
const DURATION_FORMAT = '46';

/** @param code - The workbook's own definition of the format, if it has one. */
export function kindOfFormat(id: string, code: string | undefined): NumberKind {
  if (code === undefined)
    return id === DURATION_FORMAT ? 'duration' : DATE_FORMATS.test(id) ? 'date' : 'number';
  const unquoted = code.replace(/"[^"]*"|[\\_*]./g, '');
  if (/\[(?:h+|m+|s+)\]/i.test(unquoted)) return 'duration';
  const [fields] = unquoted.replace(/\[[^\]]*\]|(?<=s)[.,]0+/gi, '').split(';');
  return /[ymdhs]/i.test(fields) && !/[0#?]|general/i.test(fields) ? 'date' : 'number';
}

const isoText = (time: number): string => new Date(time).toISOString().replace(/(?:\.000)?Z/, '');

const clockText = (time: number): string =>
  String(Math.floor(time / HOUR)).padStart(2, '0') + isoText(time).slice(13);

const dateText = (time: number): string =>
  isoText(time).replace('T00:00:00', (midnight) => (time % DAY ? midnight : ''));

/** A count of days as a date or a time, to the nearest millisecond. Undefined if it can be neither. */
export function timeText(days: number, kind: NumberKind, system: DateSystem): string | undefined {
  const elapsed = Math.round(days * DAY);
  const time = DAY_ZERO[system] + elapsed;
  if (!(time >= YEARS.from && time < YEARS.to)) return undefined;
  return elapsed >= 0 && (kind === 'duration' || days < DATELESS_DAYS) ? clockText(elapsed) : dateText(time);
}

/** A cell that holds its date or time in ISO 8601. A workbook has no time zones, though some writers add a Z. */
export function isoCellText(text: string): string {
  const [, day, clock = '00:00:00', fraction = 0] =
    /^(\d{4}-\d\d-\d\d)?T?(?:(\d\d:\d\d(?::\d\d)?)(\.\d+)?)?Z?$/.exec(text) ?? [];
  if (!day && !text.startsWith(clock) && !text.startsWith(`T${clock}`)) return text;
  const dated = day && !day.startsWith('1899-12-3');
  const time = Date.parse(`${dated ? day : '1970-01-01'}T${clock}Z`) + Math.round(1000 * Number(fraction));
  return Number.isNaN(time) ? text : dated ? dateText(time) : clockText(time);
}

/** A number's text. A whole number keeps every digit that the file has, even where a double cannot. */
export function numberText(raw: string): string {
  if (/^-?\d+$/.test(raw)) return raw;
  let number = Number(raw);
  if (Number.isNaN(number)) return raw;
  // A spreadsheet shows and exports 15 digits, which hides the noise in 0.1 + 0.2.
  if (raw.length > 15 && Number(number.toPrecision(15)) === Number(number.toPrecision(12)))
    number = Number(number.toPrecision(12));
  return String(number);
}

/** Whether a number of more than 15 digits has lost some. `maybe` if a spreadsheet or a double would write it so. */
export function wasRounded(raw: string): 'yes' | 'maybe' | 'no' {
  if (!/^\d+$/.test(raw)) return 'yes';
  const double = Number(raw);
  if (/^\d{15}0+$/.test(raw)) return 'maybe';
  if (Number.isSafeInteger(double) || !Number.isFinite(double)) return 'no';
  return String(double) === raw || String(BigInt(double)) === raw ? 'maybe' : 'no';
}

/** Text with no escapes, and on one line, so that a line's number is its row's. */
export const plainText = (text: string): string =>
  text
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/[\r\n]+/g, ' ')
    .trim();
