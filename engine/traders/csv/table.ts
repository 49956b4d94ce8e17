import type { Side } from '../../../sdk/index.js';
import { findHeader, isHeader, keyword, type Column } from './header.js';
import { WHOLE } from './numerals.js';
import { quoted } from './problems.js';
import { isBlank, rowsOf, type Row } from './rows.js';

const SIDES = new Map<string, Side>([
  ...['buyer', 'buy', 'bid', 'b'].map((word) => [word, 'buyer'] as const),
  ...['seller', 'sell', 'ask', 's'].map((word) => [word, 'seller'] as const),
]);

export const sideIn = (cell = ''): Side | undefined => SIDES.get(cell) ?? SIDES.get(keyword(cell));

/** The traders' rows in a text, and which of their cells is which. */
export class Table {
  readonly delimiter: string;
  /** Each column's place in a row. That of `id` is -1 if there is none. */
  readonly places: Readonly<Record<Column, number>>;
  private readonly headerLine: number;
  /** The header's cells, in lower case. */
  readonly names: readonly string[];

  constructor(
    file: string,
    private readonly text: string,
  ) {
    const { delimiter, line, names } = findHeader(file, text);
    this.delimiter = delimiter;
    this.headerLine = line;
    this.names = names;
    // R's write.table gives its index column no cell in the header.
    const [first] = this.rows();
    const cells = first?.cells ?? [];
    const side = names.indexOf('side');
    if (cells.length === names.length + 1 && !sideIn(cells[side]) && sideIn(cells[side + 1])) {
      if (WHOLE.test(cells[0])) this.names = ['', ...names];
    }
    const place = (column: Column): number => this.names.indexOf(column);
    this.places = {
      id: place('id'),
      side: place('side'),
      arrival: place('arrival'),
      departure: place('departure'),
      value: place('value'),
    };
  }

  /** The rows under the header, but for those that hold nothing or only an index. */
  *rows(): Generator<Row> {
    const indexed = this.names[0] === '';
    const isFiller = (cell: string, place: number): boolean =>
      isBlank(cell) || (indexed && place === 0 && WHOLE.test(cell));
    for (const row of rowsOf(this.text, this.delimiter)) {
      if (row.line > this.headerLine && !row.cells?.every(isFiller)) yield row;
    }
  }

  /** Why a row's cells cannot be matched with the columns, if they cannot. */
  misfit(cells: readonly string[]): string | undefined {
    const { names, places } = this;
    if (!sideIn(cells[places.side])) {
      if (isHeader(cells)) return 'This row repeats the header. Remove it.';
      const filled = cells.filter((cell) => !isBlank(cell));
      if (filled.length === 1) {
        return `This row holds only ${quoted(filled[0])}. Give it a cell for each column, or remove it.`;
      }
    }
    if (cells.length <= names.length) return undefined;
    const counts = `This row has ${cells.length} cells, and the header has ${names.length}.`;
    const [value, next] = cells.slice(places.value);
    if (this.delimiter === ',' && /\d$/.test(value) && !value.includes('.') && /^\d/.test(next)) {
      return `${counts} If the value is ${quoted(`${value},${next}`)}, put it in quotes. If not, remove the extra cell.`;
    }
    if (cells.slice(names.length).every(isBlank)) return undefined;
    return `${counts} Put quotes around a cell that holds ${quoted(this.delimiter)}, or name the extra column.`;
  }
}
