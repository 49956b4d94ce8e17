import { numeralIn } from './numerals.js';
import { quoted } from '../core/format.js';
import { isBlank, openings, type Text } from './rows.js';

type Cells = readonly string[];

/** What the start of a table seems to be, when none of its columns is known. */
export interface Sketch {
  readonly delimiter: string;
  readonly header?: { readonly line: number; readonly cells: Cells };
  /** The line of the first row of figures. */
  readonly line: number;
  readonly rows: readonly Cells[];
}

const MIN_COLUMNS = 3;
const MAX_LISTED = 30;

const widthOf = (cells: Cells): number => cells.filter((cell) => !isBlank(cell)).length;
const figuresIn = (cells: Cells): number => cells.filter((cell) => numeralIn(cell)).length;

/**
 * The rows of figures start at the first that holds a number and is about as full as the fullest.
 *
 * @param fits - Recognizes a row that was split at the right delimiter. That outweighs all else.
 */
export function sketchOf(text: Text, fits: (cells: Cells) => boolean = () => false): Sketch | undefined {
  let best: { sketch: Sketch; score: number } | undefined;
  for (const { delimiter, rows: opening } of openings(text)) {
    const rows = opening.map(({ cells }) => cells ?? []);
    const least = Math.max(MIN_COLUMNS, Math.max(...rows.map(widthOf)) / 2);
    const first = rows.findIndex((cells) => widthOf(cells) >= least && figuresIn(cells) > 0);
    if (first < 0) continue;
    const above = rows[first - 1] ?? [];
    const headed = widthOf(above) >= Math.max(MIN_COLUMNS, widthOf(rows[first]) - 1);
    const header = headed ? { line: opening[first - 1].line, cells: above } : undefined;
    const score = rows
      .slice(headed ? first - 1 : first)
      .reduce((sum, cells) => sum + (fits(cells) ? 1e6 : 0) + widthOf(cells) + figuresIn(cells), 0);
    if (best && best.score >= score) continue;
    best = { score, sketch: { delimiter, header, line: opening[first].line, rows: rows.slice(first) } };
  }
  return best?.sketch;
}

export function columnsOf({ header }: Sketch): string {
  const names = (header?.cells ?? []).filter((cell) => !isBlank(cell)).map(quoted);
  return `the columns ${names.slice(0, MAX_LISTED).join(', ')}${names.length > MAX_LISTED ? ', …' : ''}`;
}
