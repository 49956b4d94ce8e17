import readWorkbook from 'read-excel-file/node';
import { InputError } from '../../../engine/index.js';
import { quoted, listed } from '../../core/format.js';
import type { Notice } from '../../core/notice.js';
import { csvRows } from '../../report/csv.js';

const ROWS_AT_ONCE = 1000;
const HOUR = 3_600_000;
/** The range of times that have no date. They count from a workbook's day 0, and may pass 24 hours. */
const NO_DATE = { from: Date.UTC(1899, 11, 30), to: Date.UTC(1900, 2, 1) };

function textOf(cell: unknown): string {
  if (cell instanceof Date) {
    if (Number.isNaN(cell.getTime())) return '#DATE';
    // A workbook keeps fractions of a day, which the library rounds down: 09:00:30 may come as 09:00:29.999.
    const time = new Date(cell.getTime() + (cell.getUTCMilliseconds() === 999 ? 1 : 0));
    const [ms, iso] = [time.getTime(), time.toISOString().slice(0, -1)];
    if (ms < NO_DATE.from || ms >= NO_DATE.to) return iso;
    return String(Math.floor((ms - NO_DATE.from) / HOUR)).padStart(2, '0') + iso.slice(13);
  }
  // A fourth decimal shows that the point in 1.234 is not a thousands separator.
  if (typeof cell === 'number') return String(cell).replace(/^-?\d{1,3}\.\d{3}$/, '$&0');
  // With no line breaks, a line's number is its row's.
  return typeof cell === 'string' || typeof cell === 'boolean' ? String(cell).replace(/[\r\n]+/g, ' ') : '';
}

/** One sheet of an .xlsx workbook, as CSV text. Unlike a text file, it is held in memory. */
export async function readSheet(
  file: string,
  bytes: Buffer,
  name: string | undefined,
): Promise<{ text: string[]; notices: Notice[] }> {
  const all = await readWorkbook(bytes).catch((cause: unknown) => {
    throw new InputError(
      `${file} is a zip archive, but not a readable .xlsx workbook. Unpack it, or save its sheet as CSV.`,
      { cause },
    );
  });
  const sheets = all.filter(({ data }) => data.length > 0);
  const chosen = sheets.find(({ sheet }) => name === undefined || sheet === name);
  const names = (some: typeof sheets): string => listed(some.map(({ sheet }) => quoted(sheet)));
  if (sheets.length === 0) return { text: [], notices: [] };
  if (!chosen)
    throw new InputError(
      `${file} has no sheet ${quoted(name!)} with anything on it. It has ${names(sheets)}.`,
    );

  const text: string[] = [];
  for (let at = 0; at < chosen.data.length; at += ROWS_AT_ONCE) {
    text.push(csvRows(chosen.data.slice(at, at + ROWS_AT_ONCE).map((row) => row.map(textOf))));
  }
  if (name !== undefined || sheets.length === 1) return { text, notices: [] };
  const message = `Only the sheet ${quoted(chosen.sheet)} of ${file} was read, and not ${names(sheets.slice(1))}. Choose one with --sheet.`;
  return { text, notices: [{ code: 'other-sheets', message }] };
}
