import { closest, distance } from 'fastest-levenshtein';
import { InputError } from '../../engine/index.js';
import { hasMeaning, placeByMeaning } from './meanings.js';
import { quoted } from '../core/format.js';
import type { Sheet } from '../core/host.js';
import { isBlank, openings, startOf, type Text } from './rows.js';
import { columnsOf, sketchOf } from './sketch.js';
import { nameOf } from './words.js';

const REQUIRED = ['side', 'arrival', 'departure', 'value'] as const;
const COLUMNS = ['id', ...REQUIRED] as const;

export type Column = (typeof COLUMNS)[number];

export interface Header {
  readonly line: number;
  readonly delimiter: string;
  /** The name of each cell, in lower case. */
  readonly names: readonly string[];
  /** The same, as the file has them. */
  readonly titles: readonly string[];
  readonly sheet?: Sheet;
  /** Whether the file has no header. The rows then start after `line`, and the names are the cells' numbers. */
  readonly absent?: boolean;
}

/** The file is a table, but its columns are not the ones that were looked for. */
export class UnknownColumns extends InputError {}

/** The columns that a header must have, each with the names that are accepted for it. */
type Wanted = readonly (readonly string[])[];

const OF_TRADERS: Wanted = REQUIRED.map((name) => [name]);

export const missingFrom = (names: readonly string[], wanted: Wanted): string[] =>
  wanted.filter((choices) => !choices.some((name) => names.includes(name))).map(([name]) => name);

export const isHeader = (cells: readonly string[]): boolean =>
  missingFrom(cells.map(nameOf), OF_TRADERS).length === 0;

export const placesIn = (names: readonly string[]): Record<Column, number> =>
  Object.fromEntries(COLUMNS.map((column) => [column, names.indexOf(column)])) as Record<Column, number>;

/** The row under any titles that lacks the fewest columns. The delimiter is the one that splits it into their names. */
export function nearestHeader(text: Text, wanted: Wanted): Header | undefined {
  let nearest: Header | undefined;
  let fewest = wanted.length;
  for (const { delimiter, rows } of openings(text)) {
    for (const { line, cells } of rows) {
      const names = (cells ?? []).map(nameOf);
      const missing = missingFrom(names, wanted).length;
      // A title may list the columns too. Then the header is the row after it.
      if (missing < fewest || missing === 0)
        [nearest, fewest] = [{ line, delimiter, names, titles: cells ?? [] }, missing];
      else if (fewest === 0) break;
    }
    if (fewest === 0) break;
  }
  return nearest;
}

export function checkUnrepeated(
  file: string,
  { line, names, titles }: Header,
  used: readonly string[],
): void {
  const repeated = used.find((name) => names.indexOf(name) !== names.lastIndexOf(name));
  if (repeated) {
    throw new InputError(
      `${file}, line ${line}: Two columns are named ${titles[names.indexOf(repeated)]}. Rename or remove one.`,
    );
  }
}

export function isNoTable(text: Text): boolean {
  const start = startOf(text);
  return /^\s*[<[{]/.test(start) || start.slice(0, 1024).includes('\0');
}

function noHeader(file: string, text: string): InputError {
  const header = COLUMNS.join(',');
  if (isBlank(text)) return new InputError(`${file} is empty. It needs at least the header row ${header}.`);
  if (isNoTable(text)) {
    return new InputError(`${file} is not a CSV file. Save it as CSV, with the header row ${header}.`);
  }
  const sketch = sketchOf(text);
  const problem = sketch?.header
    ? `${file}, line ${sketch.header.line}: The header has ${columnsOf(sketch)}, where a trader file has ${header}.`
    : `${file} has no header row. Put ${header} above the traders, with commas, semicolons or tabs between cells.`;
  return new UnknownColumns(problem);
}

/** The name that may have been meant. A name that has a meaning of its own is not treated as a typo. */
function likeliestFor(column: Column, others: readonly string[]): string | undefined {
  const named = others.find((name) => name.includes(column)) ?? others[placeByMeaning(column, others)];
  const nearest = closest(column, ['', ...others.filter((name) => !hasMeaning(name))]);
  return distance(column, nearest) <= 1 || (!named && distance(column, nearest) <= column.length / 2)
    ? nearest
    : named;
}

function missingColumns(file: string, { line, names, titles }: Header): string {
  const others = names.filter((name) => name && !(COLUMNS as readonly string[]).includes(name));
  const problems = missingFrom(names, OF_TRADERS).map((column) => {
    const meant = likeliestFor(column as Column, others);
    return `no column ${column}${meant ? ` (is it ${quoted(titles[names.indexOf(meant)])}?)` : ''}`;
  });
  return (
    `${file}, line ${line}: The header has ${problems.join(' and ')}. ` +
    `Name the columns ${REQUIRED.join(', ')} and, if there is one, id.`
  );
}

/** The header of a trader file, or an error that says how to make one. */
export function findHeader(file: string, text: string): Header {
  const header = nearestHeader(text, OF_TRADERS);
  if (!header) throw noHeader(file, text);
  if (missingFrom(header.names, OF_TRADERS).length > 0) {
    throw new UnknownColumns(missingColumns(file, header));
  }
  checkUnrepeated(file, header, COLUMNS);
  return header;
}
