import type { Sheet } from '../../core/host.js';
import { THREE_DECIMALS } from '../../trader-files/numerals.js';
import { cellName, UNCOMPUTED } from '../lost-cells.js';
import {
  isoCellText,
  numberText,
  plainText,
  timeText,
  wasRounded,
  type DateSystem,
  type NumberKind,
} from './cells.js';
import { CellText, type Attributes, type XmlListener } from './xml.js';

/** What all the sheets of a workbook refer to. */
export interface Shared {
  readonly strings: readonly string[];
  /** By the index of a cell's style. */
  readonly numberKinds: readonly NumberKind[];
  readonly dateSystem: DateSystem;
  /** Whether the writer asks for all formulas to be computed on opening. It then gave each a stand-in of 0. */
  readonly awaitsComputing: boolean;
}

/** The most that any spreadsheet has. */
const LIMIT = { rows: 2 ** 24, columns: 2 ** 14 };

const csvCell = (text: string): string => (/[",;\t|]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** The place of the column in a name such as AB12, from 0. */
function placeIn(name: string): number {
  let place = 0;
  for (let at = 0; name.charCodeAt(at) >= 65; at++) place = 26 * place + (name.charCodeAt(at) & 31);
  return place - 1;
}

/** Turns a sheet's XML into CSV, with a line for each row. A line ends at its last filled cell. */
export class SheetReader implements XmlListener {
  readonly filled = new Set<number>();
  private readonly pointed = new Set<number>();
  /** For each column, the first long number that is or may be rounded, and whether another shows that digits were kept. */
  private readonly long = new Map<number, Partial<Record<ReturnType<typeof wasRounded>, string>>>();
  private readonly content = new CellText();
  private csv = '';
  private cell: Attributes = {};
  private hasFormula = false;
  private inData = false;
  private readonly at = { row: 0, place: -1 };
  private readonly written = { row: 1, place: 0 };

  constructor(private readonly shared: Shared) {}

  get sheet(): Sheet {
    const rounded = new Map<number, string>();
    for (const [place, { yes, maybe, no }] of this.long) {
      const cell = yes ?? (no ? undefined : maybe);
      if (cell) rounded.set(place, cell);
    }
    return { filled: this.filled, pointed: this.pointed, rounded };
  }

  /** The CSV since the last call. */
  take(): string {
    const { csv } = this;
    this.csv = '';
    return csv;
  }

  open(name: string, attributes: () => Attributes): void {
    const { at } = this;
    if (!this.inData) this.inData = name === 'sheetData';
    else if (name === 'c') {
      this.cell = attributes();
      this.hasFormula = false;
      at.place = this.next(at.place, this.cell.r ? placeIn(this.cell.r) : undefined, LIMIT.columns);
    } else if (name === 'row') {
      const { r } = attributes();
      at.row = this.next(at.row, r ? Number(r) : undefined, LIMIT.rows);
      at.place = -1;
    } else if (name === 'f') this.hasFormula = true;
    else this.content.open(name);
  }

  text(text: string): void {
    this.content.add(text);
  }

  close(name: string): void {
    if (name === 'sheetData') this.inData = false;
    else if (name === 'c' && this.inData) this.write(this.textOf(this.content.take()));
    else this.content.close(name);
  }

  /** A row or a cell that does not give its position follows the last. */
  private next(last: number, given: number | undefined, limit: number): number {
    const position = given ?? last + 1;
    if (position > last && position <= limit) return position;
    throw new Error(`its cells are out of order after row ${this.at.row}`);
  }

  private textOf(raw: string | undefined): string {
    const { t: type = 'n', s: style = 0 } = this.cell;
    const { strings, numberKinds, dateSystem, awaitsComputing } = this.shared;
    if (this.hasFormula) {
      // Only a formula that gives text can give nothing.
      if (raw === undefined || (raw === '' && type !== 'str') || (raw === '0' && awaitsComputing))
        return UNCOMPUTED;
    }
    if (!raw) return '';
    if (type === 's') {
      if (Number(raw) in strings) return strings[Number(raw)];
      throw new Error(`the text of cell ${cellName(this.at.place, this.at.row)} is missing`);
    }
    if (type === 'd') return isoCellText(plainText(raw));
    if (type === 'b') return raw === '0' || raw === 'false' ? 'FALSE' : 'TRUE';
    if (type !== 'n') return plainText(raw);
    const [digits, kind] = [raw.trim(), numberKinds[Number(style)] ?? 'number'];
    const { place, row } = this.at;
    if (Number(digits) >= 1e15)
      this.long.set(place, { [wasRounded(digits)]: cellName(place, row), ...this.long.get(place) });
    const text =
      digits && ((kind !== 'number' && timeText(Number(digits), kind, dateSystem)) || numberText(digits));
    if (THREE_DECIMALS.test(text)) this.pointed.add(place);
    return text;
  }

  private write(text: string): void {
    if (text === '') return;
    const { at, written } = this;
    if (at.row > written.row) {
      this.csv += '\n'.repeat(at.row - written.row);
      written.row = at.row;
      written.place = 0;
    }
    this.csv += ','.repeat(at.place - written.place) + csvCell(text);
    this.filled.add((written.place = at.place));
  }
}
