import { closest, distance } from 'fastest-levenshtein';
import { InputError } from '../../errors.js';
import { quoted } from './problems.js';
import { isBlank, rowsOf } from './rows.js';

const REQUIRED = ['side', 'arrival', 'departure', 'value'] as const;
const COLUMNS = ['id', ...REQUIRED] as const;
const DELIMITERS = [',', ';', '\t', '|'];
/** How many rows of titles and notes may stand above the header. */
const ROWS_SEARCHED = 100;

export type Column = (typeof COLUMNS)[number];

export interface Header {
  readonly line: number;
  readonly delimiter: string;
  /** The name of each cell, in lower case. */
  readonly names: readonly string[];
}

/** A header or a side, without case, spaces and invisible characters. */
export const keyword = (cell: string): string =>
  cell
    .normalize('NFKC')
    .replace(/[\s\p{Cf}]/gu, '')
    .toLowerCase();

/** NumPy writes its header as a comment. */
const nameOf = (cell: string): string => keyword(cell).replace(/^#(?=.)/, '');

const missingFrom = (names: readonly string[]): Column[] => REQUIRED.filter((name) => !names.includes(name));

export const isHeader = (cells: readonly string[]): boolean => missingFrom(cells.map(nameOf)).length === 0;

/** The row that names the most columns. */
function likeliestHeader(text: string, delimiter: string): Header | undefined {
  let best: Header | undefined;
  let fewest: number = REQUIRED.length;
  let searched = 0;
  for (const { line, cells } of rowsOf(text, delimiter)) {
    if (cells?.every(isBlank)) continue;
    const names = (cells ?? []).map(nameOf);
    const missing = missingFrom(names).length;
    // A title may list the columns too. Then the header is the row after it.
    if (missing < fewest || missing === 0) [best, fewest] = [{ line, delimiter, names }, missing];
    else if (fewest === 0) break;
    if (++searched > ROWS_SEARCHED) break;
  }
  return best;
}

function noHeader(file: string, text: string): InputError {
  const header = COLUMNS.join(',');
  if (isBlank(text)) return new InputError(`${file} is empty. It needs at least the header row ${header}.`);
  if (/^\s*[<[{]/.test(text) || text.slice(0, 1024).includes('\0')) {
    return new InputError(`${file} is not a CSV file. Save it as CSV, with the header row ${header}.`);
  }
  return new InputError(
    `${file} has no header row. Put ${header} above the traders, with commas, semicolons or tabs between cells.`,
  );
}

function missingColumns(file: string, { line, names }: Header): InputError {
  const others = names.filter((name) => name && !(COLUMNS as readonly string[]).includes(name));
  const problems = missingFrom(names).map((column) => {
    const nearest = others.find((name) => name.includes(column)) ?? closest(column, ['', ...others]);
    const alike = nearest.includes(column) || distance(column, nearest) <= column.length / 2;
    return `no column ${column}${alike ? ` (is it ${quoted(nearest)}?)` : ''}`;
  });
  return new InputError(
    `${file}, line ${line}: The header has ${problems.join(' and ')}. ` +
      `Name the columns ${REQUIRED.join(', ')} and, if there is one, id.`,
  );
}

/** Finds the header under any titles. The delimiter is the one that splits it into the columns' names. */
export function findHeader(file: string, text: string): Header {
  const declared = /^\s*"?sep=([^\r\n"])/i.exec(text)?.[1];
  let nearest: Header | undefined;
  for (const delimiter of declared ? [declared, ...DELIMITERS] : DELIMITERS) {
    const header = likeliestHeader(text, delimiter);
    if (!header) continue;
    const { line, names } = header;
    const missing = missingFrom(names).length;
    if (!nearest || missing < missingFrom(nearest.names).length) nearest = header;
    if (missing > 0) continue;
    const repeated = COLUMNS.find((column) => names.indexOf(column) !== names.lastIndexOf(column));
    if (!repeated) return header;
    throw new InputError(`${file}, line ${line}: Two columns are named ${repeated}. Rename or remove one.`);
  }
  throw nearest ? missingColumns(file, nearest) : noHeader(file, text);
}
