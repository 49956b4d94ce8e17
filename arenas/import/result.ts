import type { LeftOut } from './left-out.js';
import type { ReadOptions } from '../core/markets/read-options.js';
import type { ResultHeader } from '../core/output.js';

export type { LeftOut };

/** Which of a file's columns is which: its name, or its number from 1. One that has our name need not be given. */
export interface ImportColumns {
  /** Tells orders apart. Without it, they are numbered from 1 in row order. */
  readonly id?: string | number;
  /** Buyer or seller. */
  readonly side?: string | number;
  /** When the order came. A time in two columns is `date+clock`. */
  readonly arrival?: string | number;
  /** When it left. */
  readonly departure?: string | number;
  /** Its price, for one unit. */
  readonly value?: string | number;
  /** How much it is for. The default is 1. */
  readonly quantity?: string | number;
  /** Whose it is. */
  readonly owner?: string | number;
  /** For a log of events: the first of an id gives its arrival, value and quantity, and the last its departure. */
  readonly time?: string | number;
}

/** What {@link importTraders} takes. */
export interface ImportOptions extends Pick<ReadOptions, 'decimal' | 'encoding'> {
  /** The raw orders: a CSV file, which may be gzipped, or an .xlsx workbook. */
  readonly file: string;
  /** The trader file to write. */
  readonly to: string;
  /** Which column is which. */
  readonly columns?: ImportColumns;
  /** Other words for the sides. */
  readonly sides?: Readonly<Partial<Record<'buyer' | 'seller', string | readonly string[]>>>;
  /** Keeps only the rows that meet each `COLUMN=TEXT` and `COLUMN!=TEXT`. Of several `=` for one column, one is enough. */
  readonly where?: readonly string[];
  /** Such as `30s`, with `ms`, `s`, `m`, `h` or `d`; or a number in the column's own unit. Without it, times are periods. */
  readonly periodLength?: string | number;
  /** The stay of an order that has no departure, in periods. */
  readonly stay?: number;
  /** Longer stays are cut down to this. */
  readonly maxStay?: number;
  /** The quantity that makes one trader. The default is 1. */
  readonly lot?: number;
  /** Leave out rows that cannot be used, in place of refusing the file. */
  readonly skipBadRows?: boolean;
  /** The order of day, month and year, for a file that does not show it. */
  readonly dateOrder?: 'dmy' | 'mdy' | 'ymd';
  /** A workbook's sheet, by name. The default is the first that holds anything. */
  readonly sheet?: string;
}

/** A column that gave the traders nothing. */
export interface UnusedColumn {
  /** Its name, as the file has it. */
  readonly column: string;
  /** Its different values, or `null` if there are more than five. */
  readonly values: readonly string[] | null;
}

/** What was made of a file of raw orders. */
export interface ImportResult extends ResultHeader<'import'> {
  /** What was asked for. */
  readonly config: ImportOptions;
  /** Rows read, without titles, the header and empty ones. */
  readonly rows: number;
  /** Orders that gave at least one trader. */
  readonly orders: number;
  /** Traders written. */
  readonly traders: number;
  /** Those of them who buy. */
  readonly buyers: number;
  /** Those who sell. */
  readonly sellers: number;
  /** The rows that gave no trader, by cause. */
  readonly leftOut: readonly LeftOut[];
  /** The columns that gave the traders nothing, in lower case and without spaces. */
  readonly unusedColumns: readonly string[];
  /** The same columns, with their values. */
  readonly unused: readonly UnusedColumn[];
  /** When period 1 starts, as the file was understood, or `null` if its times were periods. */
  readonly start: string | null;
  /** The latest departure. */
  readonly lastPeriod: number;
  /** The longest stay written, which will be the market's maximal patience. */
  readonly longestStay: number;
  /** Orders whose stay was cut down to `maxStay`. */
  readonly staysCut: number;
}
