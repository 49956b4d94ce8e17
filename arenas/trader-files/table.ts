import { isHeader, type Header } from './header.js';
import { WHOLE } from './numerals.js';
import { quoted } from '../core/format.js';
import { isBlank, rowsOf, type Row, type Text } from './rows.js';
import { nameOf, sideIn as usualSideIn, type SideReader } from './words.js';

const BROKEN_QUOTES =
  'A quote is not closed, or is inside a cell. Put quotes around the whole cell, and double any inside it.';

/** Each column's place in a row, or -1 if there is none. */
export type Places<Column extends string> = Readonly<Record<Column | 'side' | 'value', number>>;

/** The rows of traders or orders in a text, and which of their cells is which. */
export class Table<Column extends string> {
  readonly places: Places<Column>;
  /** The places of the columns that are not read. */
  readonly spare: readonly number[];
  /** Rules out rows, which then count for nothing in how the others are read. */
  excludes: ((cells: readonly string[]) => boolean) | undefined;

  constructor(
    private readonly text: Text,
    public header: Header,
    locate: (names: readonly string[]) => Places<Column>,
    readonly sideIn: SideReader = usualSideIn,
  ) {
    const { names, titles, absent, sheet } = header;
    // R's write.table gives its index column no cell in the header.
    const [first] = this.rows();
    const cells = first?.cells ?? [];
    const { side } = locate(names);
    const isIndexed = cells.length === names.length + 1 && WHOLE.test(cells[0]);
    if (isIndexed && !sideIn(cells[side]) && sideIn(cells[side + 1]))
      this.header = { ...header, names: ['', ...names], titles: ['', ...titles] };
    this.places = locate(this.header.names);
    const used = Object.values<number>(this.places);
    const exists = (name: string, at: number): boolean =>
      !sheet || sheet.filled.has(at) || (!absent && name !== '');
    this.spare = this.header.names.flatMap((name, at) => (!used.includes(at) && exists(name, at) ? at : []));
  }

  /** The rows under the header, except those that hold nothing or only an index. */
  *rows({ excludedToo = false } = {}): Generator<Row> {
    const { names, delimiter, line } = this.header;
    const indexed = names[0] === '';
    const isFiller = (cell: string, place: number): boolean =>
      isBlank(cell) || (indexed && place === 0 && WHOLE.test(cell));
    for (const row of rowsOf(this.text, delimiter)) {
      if (row.line <= line || row.cells?.every(isFiller)) continue;
      if (excludedToo || !row.cells || !this.excludes?.(row.cells)) yield row;
    }
  }

  /** Why a row's cells cannot be matched with the columns, if they cannot. */
  shapeProblem(cells: Row['cells']): string | undefined {
    if (!cells) return BROKEN_QUOTES;
    const { places } = this;
    const { names, delimiter, absent } = this.header;
    if (!this.sideIn(cells[places.side])) {
      if (isHeader(cells) || names.every((name, place) => nameOf(cells[place] ?? '') === name))
        return 'This row repeats the header. Remove it.';
      const filled = cells.filter((cell) => !isBlank(cell));
      if (filled.length === 1) {
        return `This row holds only ${quoted(filled[0])}. Give it a cell for each column, or remove it.`;
      }
    }
    if (cells.length <= names.length) return undefined;
    const counts = `This row has ${cells.length} cells, and the ${absent ? 'first' : 'header'} has ${names.length}.`;
    const [value, next] = cells.slice(places.value);
    if (delimiter === ',' && /\d$/.test(value) && !value.includes('.') && /^\d/.test(next)) {
      return `${counts} If the value is ${quoted(`${value},${next}`)}, put it in quotes. If not, remove the extra cell.`;
    }
    if (cells.slice(names.length).every(isBlank)) return undefined;
    return `${counts} Put quotes around a cell that holds ${quoted(delimiter)}, or name the extra column.`;
  }
}
