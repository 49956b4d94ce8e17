import { InputError } from '../../engine/index.js';
import type { NumberReader } from '../trader-files/number-reader.js';
import { narrowed, numeralIn } from '../trader-files/numerals.js';
import { quoted } from '../core/format.js';
import { isCompactDate, isDateAndHour, isNoDate, isShortDateAndMinute, splitStamp } from './dates.js';
import { DayReader } from './day-reader.js';
import { meaningOfDashes, splitDashed } from './intervals.js';
import type { RowFault } from './left-out.js';
import type { OrderTable, TimeColumn } from './order-table.js';
import type { ImportSettings } from './settings.js';

/** Times are whole billionths, of a second or of the column's own unit, so that no rounding moves one across a period's edge. */
export const BILLION = 1_000_000_000n;

const MILLISECONDS: Readonly<Record<string, bigint>> = {
  ms: 1n,
  s: 1000n,
  m: 60_000n,
  h: 3_600_000n,
  d: 86_400_000n,
};
const PLAIN = /^(\d+)(?:\.(\d+))?$/;
/** A long number that a spreadsheet has rounded, such as 1.77E+12. */
const ROUNDED = /^\d[.,]\d{1,5}E\+(?:09|1\d)$/i;
/** A joined date and clock, of which one is a spreadsheet's count of days. */
const SERIAL = /^\d{5} | 0[.,]\d+$/;
const AS_DATES = "If it is a spreadsheet's serial date, save the column as dates.";
const LONGEST = 100;
/** Ten digits that are a Unix time after 2030, and so may rather spell a date. */
const FUTURE_UNIX = /^(?:19|[23]\d)\d{8}$/;
const TIMES_SURVEYED = 1000;
const SLACK_SECONDS = 10n;
const ZONE_NAME = /:\d\d(?:[.,]\d+)?(?:\s*[AP]M)?\s*\(?(?!UTC|GMT)([A-Z]{3,5}|[A-Z]T|[A-Z][a-z]+\/\w+)\)?$/;
/** The days from which computers and workbooks count, which they also write for a missing date. */
const FIRST_DAYS = /^(?:1970-01-01|1969-12-31|1900-01-01|1899-12-3[01]|1904-01-01|1753-01-01|1601-01-01)/;

/** Unix times are known by their size: from 1990 to 2099, in each of these parts of a second. */
const UNIX = {
  from: 631_152_000n * BILLION,
  to: 4_102_444_800n * BILLION,
  parts: [1n, 1000n, 1_000_000n, BILLION],
};

const KINDS = {
  number: 'a number',
  unix: 'a Unix time',
  clock: 'a time of day with no date',
  date: 'a date with no time zone',
  zoned: 'a date with a time zone',
};
type Kind = keyof typeof KINDS;

function billionths(decimal: string): bigint {
  const [, whole, fraction] = PLAIN.exec(decimal)!;
  return fraction ? BigInt(whole + fraction.slice(0, 9).padEnd(9, '0')) : BigInt(whole) * BILLION;
}

function periodLength(given: string | number): { length: bigint; timed: boolean } {
  const [, number, unit] =
    /^(\d+(?:\.\d+)?)\s*(ms|s|m|h|d)?$/.exec(String(given).trim().replace(/^\./, '0.')) ?? [];
  const length = number ? (billionths(number) * (unit ? MILLISECONDS[unit] : 1000n)) / 1000n : 0n;
  if (length > 0n) return { length, timed: Boolean(unit) };
  throw new InputError(
    `${quoted(String(given))} is not a period length. Give a number above 0 with ms, s, m, h or d, such as 30s, or a bare number in the column's own unit.`,
  );
}

/** Reads the times of one file, and checks that they are of one kind. */
export class TimeReader {
  /** The length of a period. Undefined if the times are periods already. */
  readonly length: bigint | undefined;
  /** Whether that length has a unit of time. */
  private readonly timed: boolean;
  private first: { readonly kind: Kind; readonly line: number; readonly compact: boolean } | undefined;
  private readonly days: DayReader;
  private dashes: ReturnType<typeof meaningOfDashes>;
  private latest = 0n;

  constructor(
    private readonly table: OrderTable,
    private readonly numbers: NumberReader,
    private readonly problems: RowFault,
    settings: ImportSettings,
  ) {
    const given = settings.periodLength === undefined ? undefined : periodLength(settings.periodLength);
    this.length = given?.length;
    this.days = new DayReader(() => this.allTimes(), problems, settings.dateOrder);
    this.timed = given?.timed ?? false;
  }

  get hasDates(): boolean {
    return this.first?.kind !== 'number' && this.first?.kind !== 'clock';
  }

  get areTimesOfDay(): boolean {
    return this.first?.kind === 'clock';
  }

  /** How far two times may be out of order through no more than the delays of logging. */
  get slack(): bigint {
    return this.timed ? SLACK_SECONDS * BILLION : (this.length ?? 0n);
  }

  /** Whether a time is on a day such as 1970-01-01, in a file that has modern dates too. Ask once all are read. */
  isPlaceholder(time: bigint): boolean {
    return time < UNIX.from && this.latest >= UNIX.from && FIRST_DAYS.test(this.describe(time));
  }

  /** A time in words, so that the user can see how the file was understood. */
  describe(time: bigint): string {
    const kind = this.first?.kind;
    if (kind === 'number' || !this.timed)
      return String(Number(time / BILLION) + Number(time % BILLION) / 1e9);
    const iso = new Date(Number(time / 1_000_000n)).toISOString().replace('.000', '');
    return iso.slice(kind === 'clock' ? 11 : 0, kind === 'unix' || kind === 'zoned' ? undefined : -1);
  }

  textOf(cells: readonly string[], column: TimeColumn): string {
    const { places } = this.table;
    const clock =
      places[column === 'time' ? 'timeClock' : column === 'arrival' ? 'arrivalClock' : 'departureClock'];
    const cell = cells[places[column]] ?? '';
    if (clock < 0) return cell.trim();
    // A workbook gives a date its midnight. A bare number beside a date is its hour.
    return `${cell.replace(/[T ]00:00:00(?:\.0+)?$/, '')} ${(cells[clock] ?? '').replace(/^\d\d?$/, '$&:00')}`.trim();
  }

  /** Returns undefined once it has reported why the text cannot be read. */
  read(text: string, line: number, column: TimeColumn): bigint | undefined {
    if (text === '') return this.problems.add(line, column, `The ${column} is missing.`);
    const isNumber = PLAIN.test(text) || (!text.includes(':') && numeralIn(text) !== undefined);
    if (text.length > LONGEST) return this.noTime(text, line, column);
    const compact = isNumber && (this.first?.compact ?? this.spellsDate(text, line, column));
    return isNumber && !compact ? this.number(text, line, column) : this.stamp(text, line, column, compact);
  }

  /** Whether the file's numbers spell dates. For ten digits, most of the first times must agree. */
  private spellsDate(text: string, line: number, column: TimeColumn): boolean {
    if (!FUTURE_UNIX.test(text)) return isCompactDate(text);
    const times: string[] = [];
    for (const time of this.allTimes()) if (times.push(time.text) === TIMES_SURVEYED) break;
    if (2 * times.filter(isDateAndHour).length > times.length) return true;
    if (times.every(isShortDateAndMinute) && this.timed) {
      const problem = `${quoted(text)} may be a date with a year of two digits, or a Unix time. Write the year in full, or give Unix times a decimal, as in ${text}.0.`;
      this.problems.ask(line, column, problem);
    }
    return false;
  }

  private number(text: string, line: number, column: TimeColumn): bigint | undefined {
    if (ROUNDED.test(text)) {
      const problem = `${quoted(text)} was rounded by a spreadsheet. Save the times with all their digits.`;
      return this.problems.add(line, column, problem);
    }
    // Only a number such as 1.200 can be read in two ways. A longer one may have more digits than a double.
    const digits = /^\d{4,},\d+$/.test(text) ? text.replace(',', '.') : text;
    let time: bigint;
    if (PLAIN.test(digits) && !/^\d{1,3}\./.test(digits)) time = billionths(digits);
    else {
      const number = this.numbers.read(text, line, column);
      if (number === undefined) return undefined;
      if (!(number >= 0 && number < 1e21)) return this.noTime(text, line, column);
      time = billionths(PLAIN.test(String(number)) ? String(number) : number.toFixed(9));
    }
    const parts = UNIX.parts.find((parts) => time >= UNIX.from * parts && time < UNIX.to * parts);
    const kind = parts && (this.timed || !this.first) && (this.timed || !this.length) ? 'unix' : 'number';
    if (!this.fits(kind, text, line, column, false)) return undefined;
    if (this.length === undefined && time % BILLION !== 0n) {
      const problem = `${quoted(text)} is not a whole period. Give --period-length, in the column's own unit.`;
      this.problems.ask(line, column, problem);
    }
    return kind === 'unix' ? time / parts! : time;
  }

  private stamp(text: string, line: number, column: TimeColumn, compact: boolean): bigint | undefined {
    if (isNoDate(text)) {
      const problem = `${quoted(text)} is a placeholder for a missing date. Write the real time.`;
      return this.problems.add(line, column, problem);
    }
    const stamp = splitStamp(this.withoutEnd(narrowed(text), line, column));
    if (!stamp || (stamp.day && !this.days.exists(stamp.day))) return this.noTime(text, line, column);
    if (!this.fits(!stamp.day ? 'clock' : stamp.zoned ? 'zoned' : 'date', text, line, column, compact))
      return undefined;
    const start = stamp.day ? this.days.startOf(stamp.day, line, column) : 0;
    if (start === undefined) return undefined;
    const time = BigInt(start / 1000 + stamp.seconds) * BILLION + BigInt(stamp.nanoseconds);
    if (time > this.latest) this.latest = time;
    return time;
  }

  /** An interval such as 01:00-02:00 is read as its start. */
  private withoutEnd(text: string, line: number, column: TimeColumn): string {
    const dashed = splitDashed(text);
    if (!dashed) return text;
    this.dashes ??= meaningOfDashes(this.allTimes());
    if (this.dashes) return this.dashes === 'interval' ? dashed.start : text;
    const problem = `${quoted(text)} may be an interval, or a time with its offset from UTC. Write only an interval's start, or give a time its seconds, as in 09:00:00-05:00.`;
    return this.problems.ask(line, column, problem);
  }

  private noTime(text: string, line: number, column: TimeColumn): undefined {
    const zone = text.length <= LONGEST && ZONE_NAME.exec(text)?.[1];
    if (FUTURE_UNIX.test(text)) {
      const problem = `${quoted(text)} is no date and hour, though the file's other times are. If they are Unix times, give them a decimal, as in ${text}.0.`;
      return this.problems.add(line, column, problem);
    }
    const problem = zone
      ? `${quoted(text)} names its time zone, and such names can have several meanings. Replace ${zone} with its offset from UTC, in the form +02:00.`
      : `${quoted(text)} is not a time. ${SERIAL.test(text) ? AS_DATES : 'Give a date such as 2026-03-02 09:00:30, a Unix time, or a number from 0.'}`;
    return this.problems.add(line, column, problem);
  }

  /** The first time decides the kind of all, and must suit the period's length. */
  private fits(kind: Kind, text: string, line: number, column: TimeColumn, compact: boolean): boolean {
    if (!this.first && this.timed === (kind === 'number')) {
      const problem = this.timed
        ? `${quoted(text)} is not a date or a Unix time, so its unit is not known. Give --period-length a bare number, in the column's own unit. ${AS_DATES}`
        : `${quoted(text)} is ${KINDS[kind]}. Give --period-length with a unit, such as 30s, 5m, 1h or 1d.`;
      this.problems.ask(line, column, problem);
    }
    const first = (this.first ??= { kind, line, compact });
    if (kind === first.kind) return true;
    const problem = `${quoted(text)} is ${KINDS[kind]}, but line ${first.line} has ${KINDS[first.kind]}. Write all times in the same format.`;
    this.problems.add(line, column, problem);
    return false;
  }

  private *allTimes(): Generator<{ text: string; line: number }> {
    for (const { cells, line } of this.table.rows()) {
      for (const column of ['time', 'arrival', 'departure'] as const) {
        const text = cells && this.table.places[column] >= 0 ? this.textOf(cells, column) : '';
        if (text !== '' && text.length <= LONGEST) yield { text: narrowed(text), line };
      }
    }
  }
}
