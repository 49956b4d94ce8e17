import { numeralIn, provenMark, THREE_DECIMALS, WHOLE, type DecimalMark, type Numeral } from './numerals.js';
import type { Reporter } from './problems.js';
import { quoted } from '../core/format.js';
import type { Table } from './table.js';

type NumberColumn = 'arrival' | 'departure' | 'value' | 'quantity' | 'time';

type Numbers = Pick<Table<never>, 'rows' | 'header'> & {
  readonly places: Readonly<Partial<Record<NumberColumn, number>>>;
};

const PLAIN_DECIMAL = /^\d+\.\d+$/;
const PLAIN_COMMA = /^\d+,\d+$/;
const INFINITE = /^[-+]?(?:inf(?:inity)?|∞)$/i;
const DATE =
  /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}|^\d{1,2}[/:]\d\d?|\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i;

function whyNoNumber(text: string, column: NumberColumn): string {
  const fix =
    column === 'value' || column === 'quantity'
      ? 'Give a number such as 12.5.'
      : 'Give a period: a whole number from 1.';
  if (text === '') return `The ${column} is missing. ${fix}`;
  if (INFINITE.test(text)) return `${quoted(text)} is not a finite number. ${fix}`;
  return `${quoted(text)} is ${DATE.test(text) ? 'a date or a time, not' : 'not'} a number. ${fix}`;
}

/** Reads the numbers of one file, and checks that its values have one decimal mark and one currency. */
export class NumberReader {
  /** The decimal mark of the values, and how it is known. */
  private mark: { readonly is: DecimalMark; readonly because: string } | undefined;
  private currency: { readonly is: string; readonly line: number } | undefined;
  private surveyed: { readonly mark: DecimalMark | undefined } | undefined;
  private askedForMark = false;

  constructor(
    private readonly table: Numbers,
    private readonly problems: Reporter,
    given: DecimalMark | undefined,
  ) {
    this.mark = given && { is: given, because: `--decimal says ${given}` };
  }

  /** Returns undefined once it has reported why the cell cannot be read. */
  read(cell: string, line: number, column: NumberColumn): number | undefined {
    if (WHOLE.test(cell) || (this.mark?.is === 'point' && PLAIN_DECIMAL.test(cell))) return Number(cell);
    if (this.mark?.is === 'comma' && PLAIN_COMMA.test(cell)) return Number(cell.replace(',', '.'));
    const text = cell.trim();
    const numeral = this.numeral(text, column);
    if (!numeral || (numeral.currency && column !== 'value')) {
      return this.problems.add(line, column, whyNoNumber(text, column));
    }
    const clash = column === 'value' && this.clashWithOtherValues(numeral, line);
    if (clash) return this.problems.add(line, column, `${quoted(text)} ${clash}`);
    if (numeral.point === numeral.comma) return numeral.point;

    const mark = provenMark(numeral) ?? this.mark?.is ?? (this.surveyed ??= { mark: this.survey() }).mark;
    if (mark) return numeral[mark];
    if (this.askedForMark) return undefined;
    this.askedForMark = true;
    return this.problems.ask(
      line,
      column,
      `${quoted(text)} can be read in two ways, and nothing else in the file tells which. ` +
        `Add --decimal point if it is ${numeral.point}, or --decimal comma if it is ${numeral.comma}.`,
    );
  }

  /** A fourth decimal shows that the point in a workbook's number 1.234 is no thousands separator. */
  private numeral(text: string, column: NumberColumn): Numeral | undefined {
    const { header, places } = this.table;
    return numeralIn(header.sheet?.pointed.has(places[column]!) ? text.replace(THREE_DECIMALS, '$&0') : text);
  }

  private clashWithOtherValues(numeral: Numeral, line: number): string | undefined {
    const mark = provenMark(numeral);
    if (mark) {
      this.mark ??= { is: mark, because: `line ${line} needs a decimal ${mark}` };
      if (mark !== this.mark.is) {
        return `needs a decimal ${mark}, but ${this.mark.because}. Use one decimal mark throughout.`;
      }
    }
    if (!numeral.currency) return undefined;
    const first = (this.currency ??= { is: numeral.currency, line });
    if (numeral.currency === first.is) return undefined;
    return `is in ${numeral.currency}, but line ${first.line} is in ${first.is}. Use one currency throughout.`;
  }

  /** Looks through the whole file for a number that proves the mark: a value, or failing that any other. */
  private survey(): DecimalMark | undefined {
    const { table } = this;
    const inPeriods = new Set<DecimalMark>();
    let hasCommas = false;
    for (const { cells } of table.rows()) {
      for (const column of ['value', 'arrival', 'departure', 'quantity', 'time'] as const) {
        const text = cells?.[table.places[column] ?? -1]?.trim() ?? '';
        const numeral = WHOLE.test(text) ? undefined : this.numeral(text, column);
        if (!numeral) continue;
        const mark = provenMark(numeral);
        if (mark && column === 'value') return mark;
        if (mark) inPeriods.add(mark);
        hasCommas ||= text.includes(',');
      }
    }
    if (inPeriods.size === 1) return [...inPeriods][0];
    // Where commas only ever separate cells, this is plain CSV, in which 1.200 has a decimal point.
    return table.header.delimiter === ',' && !hasCommas ? 'point' : undefined;
  }
}
