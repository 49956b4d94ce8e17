import { CsvError, parse } from '#csv-parse';

export interface Row {
  /** The line of the file on which it starts, from 1. */
  readonly line: number;
  /** Without the spaces around them, unless those are inside quotes. `null` if its quotes are broken. */
  readonly cells: readonly string[] | null;
}

/** How many characters csv-parse is given at a time. */
const BATCH = 1 << 14;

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

/**
 * Every row of the text, blank ones too. A line with no quoted cell is simply split, which is several times
 * faster than csv-parse. Lines are counted here, because csv-parse counts a quoted CRLF as two.
 */
export function* rowsOf(text: string, delimiter: string): Generator<Row> {
  for (let at = 0, line = 1; at < text.length;) {
    const end = nextLine(text, at);
    const cells = text.slice(at, end).split(delimiter);
    let hasQuotes = false;
    for (let index = 0; index < cells.length; index++) {
      cells[index] = cells[index].trim();
      hasQuotes ||= cells[index].startsWith('"');
    }
    const batch = hasQuotes ? parseBatch(text, at, delimiter) : undefined;
    if (!batch?.length) {
      yield { line: line++, cells: batch ? null : cells };
      at = end;
      continue;
    }
    for (const cells of batch) {
      yield { line, cells };
      for (let left = linesSpanned(cells); left > 0; left--, line++) at = nextLine(text, at);
    }
  }
}
