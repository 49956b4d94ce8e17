import { quoted } from '../core/format.js';
import type { Reporter } from '../trader-files/problems.js';
import { readDay, splitStamp, type Readings } from './dates.js';
import { splitDashed } from './intervals.js';
import type { TimeColumn } from './order-table.js';
import { detached } from './orders.js';
import { DATE_ORDERS, type DateOrder } from './settings.js';

const isoDay = (start: number): string => new Date(start).toISOString().slice(0, 10);

/** Reads the days of one file, and checks that they have one order of day and month. */
export class DayReader {
  private readonly days = new Map<string, Readings>();
  private orders: { readonly are: readonly DateOrder[]; readonly line: number } | undefined;
  /** In each column, the first line with a date that a spreadsheet may have swapped, and with one that it left as text. */
  private readonly spellings: Record<TimeColumn, { swappable?: number; text?: number }> = {
    time: {},
    arrival: {},
    departure: {},
  };

  constructor(
    private readonly allTimes: () => Iterable<{ text: string; line: number }>,
    private readonly problems: Reporter,
    private readonly dateOrder: DateOrder | undefined,
  ) {}

  private readingsOf(day: string): Readings {
    let readings = this.days.get(day);
    if (readings) return readings;
    readings = readDay(day);
    if (Object.keys(readings).length > 0) this.days.set(detached(day), readings);
    return readings;
  }

  exists(day: string): boolean {
    const { dmy, mdy, ymd } = this.readingsOf(day);
    return (dmy ?? mdy ?? ymd) !== undefined;
  }

  /** A spreadsheet that expects the month first makes a date of 01/05, the wrong one, and leaves 13/05 as text. */
  private checkUnswapped(day: string, settled: boolean, line: number, column: TimeColumn): void {
    const seen = this.spellings[column];
    if (!settled) seen.text ??= line;
    else if (!seen.swappable && /^\d{4}-(\d\d)-(?!\1)(?:0\d|1[0-2])$/.test(day)) seen.swappable = line;
    if (!seen.text || !seen.swappable) return;
    const problem = `Line ${seen.swappable} has a date cell, or a date with its year first, and line ${seen.text} has a date as text with its year last. A spreadsheet leaves such a mixture when it has swapped day and month in some rows. Import the file that it was made from, or check the dates and write them all in the same format.`;
    this.problems.ask(line, column, problem);
  }

  startOf(day: string, line: number, column: TimeColumn): number | undefined {
    const readings = this.readingsOf(day);
    const settled = readings.dmy === readings.mdy && readings.mdy === readings.ymd;
    this.checkUnswapped(day, settled, line, column);
    if (settled) return readings.dmy;
    const { dateOrder } = this;
    if (dateOrder) {
      return (
        readings[dateOrder] ??
        this.problems.add(line, column, `${quoted(day)} is not a date under --date-order ${dateOrder}.`)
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
        ? `${quoted(day)} has its day and month in a different order from line ${because}. Write all dates in the same format, or give --date-order.`
        : `${quoted(day)} can be read in more than one way, and nothing else in the file tells which is the day and which the month. Add ${answers.join(', or ')}.`,
    );
  }

  /** Looks through the file for dates that rule orders out, until one order is left. */
  private survey(): { are: readonly DateOrder[]; line: number } {
    let found = { are: [...DATE_ORDERS], line: 0 };
    for (const { text, line } of this.allTimes()) {
      const readings = this.readingsOf(splitStamp(splitDashed(text)?.start ?? text)?.day ?? '');
      const are = found.are.filter((order) => readings[order] !== undefined);
      if (are.length > 0 && are.length < found.are.length) found = { are, line };
      if (found.are.length === 1) break;
    }
    return found;
  }
}
