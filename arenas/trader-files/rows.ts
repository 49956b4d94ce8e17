import { CsvError, parse } from '#csv-parse';
import { InputError } from '../../engine/index.js';

/** A file's text: whole, or in pieces that can be read more than once. */
export type Text = string | Iterable<string>;

export interface Row {
  /** The line of the file on which it starts, from 1. */
  readonly line: number;
  /** The cells, without unquoted spaces around them. `null` if the row's quotes are broken. */
  readonly cells: readonly string[] | null;
}

/** How many characters csv-parse is given at a time. */
const BATCH = 1 << 14;

/** How many characters of a text in pieces are held ahead of a quoted cell, and so how long it may be. */
const AHEAD = 1 << 20;

/** A text in pieces may be endless, and a line of it must fit in memory. */
const LONGEST_LINE = 1 << 24;

const LINE_END = /\r\n|\n|\r/g;

export const isBlank = (cell: string | undefined): boolean => !cell?.trim();

/** Where the line after this position starts. */
function nextLine(text: string, from: number): number {
  LINE_END.lastIndex = from;
  return LINE_END.test(text) ? LINE_END.lastIndex : text.length;
}

/** The rows from `start` on, up to a broken one or the end of a batch. None if the first is broken. */
function parseBatch(text: string, start: number, delimiter: string): string[][] {
  const options = { delimiter, record_delimiter: ['\r\n', '\n', '\r'], trim: true, relax_column_count: true };
  for (let size = BATCH; ; size *= 4) {
    const end = nextLine(text, start + size);
    const batch = text.slice(start, end);
    try {
      return parse(batch, options);
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      const whole = error.records as number;
      if (whole > 0) return parse(batch, { ...options, to: whole });
      if (error.code !== 'CSV_QUOTE_NOT_CLOSED' || end === text.length) return [];
    }
  }
}

function linesSpanned(cells: readonly string[]): number {
  return cells.reduce((lines, cell) => lines + (cell.match(LINE_END)?.length ?? 0), 1);
}

/** Some old Windows programs end a file with Ctrl-Z. */
const withoutEndMark = (text: string): string => (text.endsWith('\x1a') ? text.slice(0, -1) : text);

/** The same text, in pieces that end where lines do. */
function* wholeLines(pieces: Iterable<string>): Generator<string, void> {
  let rest = '';
  for (const piece of pieces) {
    // A carriage return at the very end may be half of a CRLF.
    const end = Math.max(piece.lastIndexOf('\n'), piece.slice(0, -1).lastIndexOf('\r')) + 1;
    if (end > 0) yield rest + piece.slice(0, end);
    rest = end > 0 ? piece.slice(end) : rest + piece;
    if (rest.length > LONGEST_LINE)
      throw new InputError(
        'The file has a line of over 16 million characters. Give a table, with a line for each row.',
      );
  }
  yield withoutEndMark(rest);
}

/** Splits a line, which is several times faster than csv-parse, unless a quoted cell holds a delimiter, a quote or a line's end. */
function plainCells(line: string, delimiter: string): string[] | undefined {
  const cells = line.split(delimiter);
  let [hasQuoted, hasStray] = [false, false];
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index].trim();
    const quote = cell.indexOf('"');
    if (quote === 0 && cell.indexOf('"', 1) !== cell.length - 1) return undefined;
    hasQuoted ||= quote === 0;
    hasStray ||= quote > 0;
    cells[index] = quote === 0 ? cell.slice(1, -1) : cell;
  }
  return hasQuoted && hasStray ? undefined : cells;
}

/**
 * Every row of the text, blank ones too. Lines are counted here, because csv-parse counts a quoted CRLF as two.
 */
export function* rowsOf(pieces: Text, delimiter: string): Generator<Row> {
  const source = typeof pieces === 'string' ? [withoutEndMark(pieces)].values() : wholeLines(pieces);
  let [text, at, more] = ['', 0, true];
  const holdAhead = (least: number): void => {
    if (!more || text.length - at >= least) return;
    [text, at] = [text.slice(at), 0];
    while (more && text.length < 2 * least) {
      const { done, value } = source.next();
      if (done) more = false;
      else text += value;
    }
  };
  for (let line = 1; ;) {
    holdAhead(1);
    if (at >= text.length) return;
    const plain = text.slice(at, nextLine(text, at));
    const cells = plainCells(plain, delimiter);
    if (!cells) holdAhead(AHEAD);
    const batch = cells ? undefined : parseBatch(text, at, delimiter);
    if (!batch?.length) {
      yield { line: line++, cells: cells ?? null };
      at += plain.length;
      continue;
    }
    for (const cells of batch) {
      yield { line, cells };
      for (let left = linesSpanned(cells); left > 0; left--, line++) at = nextLine(text, at);
    }
  }
}

/** How many rows of titles and notes may come before the header. */
const ROWS_SEARCHED = 100;
const DELIMITERS = [',', ';', '\t', '|'];

/** Enough of a text to tell what kind of file it is. */
export function startOf(text: Text): string {
  if (typeof text === 'string') return text;
  let start = '';
  for (const piece of text) if ((start += piece).length > BATCH) break;
  return start;
}

/** The first rows that hold anything, as each delimiter that the text may have would split them. */
export function* openings(text: Text): Generator<{ delimiter: string; rows: Row[] }> {
  const declared = /^\s*"?sep=([^\r\n"])/i.exec(startOf(text))?.[1];
  for (const delimiter of declared ? [declared, ...DELIMITERS] : DELIMITERS) {
    const rows: Row[] = [];
    for (const row of rowsOf(text, delimiter)) {
      if (!row.cells?.every(isBlank) && rows.push(row) > ROWS_SEARCHED) break;
    }
    yield { delimiter, rows };
  }
}
