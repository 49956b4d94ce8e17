import { InputError } from '../../errors.js';
import type { NumberReader } from '../csv/number-reader.js';
import { narrowed, numeralIn } from '../csv/numerals.js';
import { quoted, type Reporter } from '../csv/problems.js';
import { isCompactDate, readDay, splitStamp, type Readings } from './dates.js';
import type { OrderTable, TimeColumn } from './order-table.js';
import { detached } from './orders.js';
import { DATE_ORDERS, type DateOrder, type ImportSettings } from './settings.js';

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
/** What a spreadsheet leaves of a long number. */
const ROUNDED = /^\d[.,]\d{1,5}E\+(?:09|1\d)$/i;
const LONGEST = 100;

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
    `${quoted(String(given))} is no period length. Give a number above 0 with ms, s, m, h or d, such as 30s, or a bare number in the column's own unit.`,
  );
}

const isoDay = (start: number): string => new Date(start).toISOString().slice(0, 10);

/** Reads the times of one file, and holds them to one kind and one order of day and month. */
export class TimeReader {
  /** Of a period. Undefined if the times are periods already. */
  readonly length: bigint | undefined;
  private readonly timed: boolean;
  private first: { readonly kind: Kind; readonly line: number; readonly compact: boolean } | undefined;
  private readonly days = new Map<string, Readings>();
  private orders: { readonly are: readonly DateOrder[]; readonly line: number } | undefined;

  constructor(
    private readonly table: OrderTable,
    private readonly numbers: NumberReader,
    private readonly problems: Reporter,
    private readonly settings: ImportSettings,
  ) {
    const given = settings.periodLength === undefined ? undefined : periodLength(settings.periodLength);
    this.length = given?.length;
    this.timed = given?.timed ?? false;
  }

  get hasDates(): boolean {
    return this.first?.kind !== 'number' && this.first?.kind !== 'clock';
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
    // A workbook gives a date its midnight.
    return (clock < 0 ? cell : `${cell.replace(/[T ]00:00:00(?:\.0+)?$/, '')} ${cells[clock] ?? ''}`).trim();
  }

  /** Returns undefined once it has reported why the text cannot be read. */
  read(text: string, line: number, column: TimeColumn): bigint | undefined {
    if (text === '') return this.problems.add(line, column, `The ${column} is missing.`);
    const isNumber = PLAIN.test(text) || (!text.includes(':') && numeralIn(text) !== undefined);
    const compact = isNumber && (this.first?.compact ?? isCompactDate(text));
    if (text.length > LONGEST) return this.noTime(text, line, column);
    return isNumber && !compact ? this.number(text, line, column) : this.stamp(text, line, column, compact);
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
      return this.problems.ask(
        line,
        column,
        `${quoted(text)} is no whole period. Give --period-length, in the column's own unit.`,
      );
    }
    return kind === 'unix' ? time / parts! : time;
  }

  private stamp(text: string, line: number, column: TimeColumn, compact: boolean): bigint | undefined {
    const stamp = splitStamp(narrowed(text));
    if (!stamp || (stamp.day && !this.exists(stamp.day))) return this.noTime(text, line, column);
    if (!this.fits(!stamp.day ? 'clock' : stamp.zoned ? 'zoned' : 'date', text, line, column, compact))
      return undefined;
    const start = stamp.day ? this.startOf(stamp.day, line, column) : 0;
    if (start === undefined) return undefined;
    return BigInt(start / 1000 + stamp.seconds) * BILLION + BigInt(stamp.nanoseconds);
  }

  private noTime(text: string, line: number, column: TimeColumn): undefined {
    const problem = `${quoted(text)} is not a time. Give a date such as 2026-03-02 09:00:30, a Unix time, or a number from 0.`;
    return this.problems.add(line, column, problem);
  }

  /** The first time decides the kind of all, and must suit the period's length. */
  private fits(kind: Kind, text: string, line: number, column: TimeColumn, compact: boolean): boolean {
    if (!this.first && this.timed === (kind === 'number')) {
      const problem = this.timed
        ? `${quoted(text)} is no date or Unix time, so its unit is not known. Give --period-length a bare number, in the column's own unit. If it is a spreadsheet's serial date, save the column as dates.`
        : `${quoted(text)} is ${KINDS[kind]}. Give --period-length with a unit, such as 30s, 5m, 1h or 1d.`;
      this.problems.ask(line, column, problem);
    }
    const first = (this.first ??= { kind, line, compact });
    if (kind === first.kind) return true;
    const problem = `${quoted(text)} is ${KINDS[kind]}, but line ${first.line} has ${KINDS[first.kind]}. Write all times in one way.`;
    this.problems.add(line, column, problem);
    return false;
  }

  private readingsOf(day: string): Readings {
    let readings = this.days.get(day);
    if (readings) return readings;
    readings = readDay(day);
    if (Object.keys(readings).length > 0) this.days.set(detached(day), readings);
    return readings;
  }

  private exists(day: string): boolean {
    const { dmy, mdy, ymd } = this.readingsOf(day);
    return (dmy ?? mdy ?? ymd) !== undefined;
  }

  private startOf(day: string, line: number, column: TimeColumn): number | undefined {
    const readings = this.readingsOf(day);
    if (readings.dmy === readings.mdy && readings.mdy === readings.ymd) return readings.dmy;
    const { dateOrder } = this.settings;
    if (dateOrder) {
      return (
        readings[dateOrder] ??
        this.problems.add(line, column, `${quoted(day)} is no date under --date-order ${dateOrder}.`)
      );
    }
    const { are, line: because } = (this.orders ??= this.survey());
    const possible = are.filter((order) => readings[order] !== undefined);
    const start = readings[possible[0]];
    if (start !== undefined && possible.every((order) => readings[order] === start)) return start;
    const answers = possible.map((order) => `--date-order ${order} if it is ${isoDay(readings[order]!)}`);
    return this.problems.ask(
      line,
      column,
      possible.length === 0
        ? `${quoted(day)} has its day and month in another order than line ${because}. Write all dates in one way, or give --date-order.`
        : `${quoted(day)} can be read in more than one way, and nothing else in the file tells which is the day and which the month. Add ${answers.join(', or ')}.`,
    );
  }

  /** Looks through the file for dates that rule orders out, until one order is left. */
  private survey(): { are: readonly DateOrder[]; line: number } {
    let found = { are: [...DATE_ORDERS], line: 0 };
    for (const { cells, line } of this.table.rows()) {
      for (const column of ['time', 'arrival', 'departure'] as const) {
        const text = cells && this.table.places[column] >= 0 ? this.textOf(cells, column) : '';
        if (text === '' || text.length > LONGEST) continue;
        const readings = this.readingsOf(splitStamp(narrowed(text))?.day ?? '');
        const are = found.are.filter((order) => readings[order] !== undefined);
        if (are.length > 0 && are.length < found.are.length) found = { are, line };
      }
      if (found.are.length === 1) break;
    }
    return found;
  }
}
