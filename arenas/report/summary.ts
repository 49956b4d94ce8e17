import type { Chart } from './charts/chart.js';
import { amount, count, percent, share } from '../core/format.js';

/** `null` stands for a figure that does not exist, such as a share of an optimum of 0. */
export type Cell = string | number | null;

export interface Column {
  readonly title: string;
  /** The heading in a CSV file, where programs look for the name of the JSON field. The default is the title. */
  readonly csvTitle?: string;
  /** How numbers are shown. A CSV file has them in full. The default is `amount`. */
  readonly format?: 'amount' | 'count' | 'share' | 'rough-share' | 'signed-share' | 'percent';
}

export interface Table {
  /** The name of the table's CSV file, without the extension. */
  readonly name: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
  /** Set for a table that is too long for a terminal, and so is only in the report. */
  readonly reportOnly?: boolean;
}

/** A section's parts are shown in the order of these fields. All text is plain. A terminal leaves the charts out. */
export interface Section {
  readonly title: string;
  readonly paragraphs?: readonly string[];
  /** The file of the section's replay, which the report links to. */
  readonly replay?: string;
  readonly charts?: readonly Chart[];
  /** Sets two charts left and right, where the page is wide enough. */
  readonly sideBySide?: boolean;
  readonly table?: Table;
  /** How to read the table. */
  readonly notes?: readonly string[];
  /** Lines to be shown as they are, such as commands or a stack trace. */
  readonly verbatim?: readonly string[];
  /** A plugin that the command wrote, with the name of its file. */
  readonly agent?: { readonly file: string; readonly source: string };
  /** A table that is only saved as a file, which the page names. */
  readonly download?: { readonly what: string; readonly table: Table };
}

/** A result in words, tables and charts. The terminal and the report are two views of it. */
export interface Summary {
  readonly title: string;
  /** The answer, in a sentence or two. Any details follow after an empty line. */
  readonly answer: string;
  readonly sections: readonly Section[];
}

/** Text is set to the left of its column, and numbers to the right. */
export const isTextColumn = ({ rows }: Table, column: number): boolean =>
  rows.some((row) => typeof row[column] === 'string');

export const shareColumns = (...titles: string[]): Column[] =>
  titles.map((title) => ({ title, format: 'share' }));

export const NO_OPTIMUM =
  'The optimum is 0: no buyer values the item above the cost of a seller who is there at the same time. ' +
  'Shares of it do not exist.';

const FORMATS: Record<NonNullable<Column['format']>, (number: number) => string> = {
  amount,
  count,
  share,
  percent,
  'rough-share': (number) => number.toFixed(2),
  'signed-share': (number) => `${number > 0 ? '+' : ''}${share(number)}`,
};

export function formatCell(cell: Cell, { format = 'amount' }: Column): string {
  return cell === null ? 'n/a' : typeof cell === 'string' ? cell : FORMATS[format](cell);
}
