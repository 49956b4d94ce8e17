import { importCommand } from './import-command.js';
import { placeByMeaning, type Meaning } from './meanings.js';
import { numeralIn } from './numerals.js';
import { quoted } from '../core/format.js';
import type { ReadOptions } from '../core/markets/read-options.js';
import { isBlank, openings, type Text } from './rows.js';
import { nameOf, sideIn, sideReader } from './words.js';

type Cells = readonly string[];

/** What the start of a table seems to be, when none of its columns is known. */
interface Sketch {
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

/** Words that other markets use. They are used only for suggestions. */
const likelySide = sideReader({
  buyer: ['c', 'compra', 'achat', 'k', 'kauf', 'demand', 'purchase'],
  seller: ['v', 'venta', 'venda', 'vente', 'verkauf', 'supply', 'sale', 'offer'],
});

function sidesFlag(cells: Cells): string[] {
  const words = [...new Set(cells)].filter((cell) => cell && !sideIn(cell));
  if (words.length === 0) return [];
  const pairs = words.map((word) => `${likelySide(word)}=${word}`);
  return ['--sides', words.every(likelySide) ? pairs.join(',') : 'buyer=WORD,seller=WORD'];
}

function periodFlag(times: Cells): string[] {
  if (times.every((time) => /^\d{0,7}$/.test(time))) return [];
  const [time] = times;
  if (/^\d{1,7}(?:[.,]\d+)?$/.test(time)) return ['--period-length', '1'];
  return ['--period-length', /:|^\d{9}/.test(time) ? '1m' : '1d'];
}

function flagsFor({ header, rows }: Sketch): string[] {
  const names = header?.cells.map(nameOf) ?? [];
  const cellsAt = (place: number): Cells => rows.map((cells) => cells[place] ?? '');
  const placeOf = (meaning: Meaning): number => placeByMeaning(meaning, names);
  const byWords = rows[0].findIndex((_, place) => names[place] !== 'id' && cellsAt(place).every(likelySide));
  const side = byWords >= 0 && !names.includes('side') ? byWords : placeOf('side');
  const [id, arrival, departure] = [placeOf('id'), placeOf('arrival'), placeOf('departure')];
  const isLog = id >= 0 && departure < 0 && new Set(cellsAt(id)).size < rows.length;

  const optional = { id, departure, quantity: placeOf('quantity'), owner: placeOf('owner') };
  const columns = [
    ...Object.entries({ side, [isLog ? 'time' : 'arrival']: arrival, value: placeOf('value') }),
    ...Object.entries(optional).filter(([, place]) => place >= 0),
  ].flatMap(([ours, place]) => {
    if (place < 0) return `${ours}=${header ? 'NAME' : 'NUMBER'}`;
    const name = header?.cells[place] ?? '';
    return names[place] === ours ? [] : `${ours}=${/^[^\p{C}=+]+$/u.test(name) ? name : place + 1}`;
  });
  return [
    ...(columns.length > 0 ? ['--column', columns.join(',')] : []),
    ...sidesFlag(cellsAt(side)),
    ...periodFlag(cellsAt(arrival)),
    ...(isLog || departure >= 0 ? [] : ['--stay', '0']),
  ];
}

/** The end of a message: an `import` command to start from, if the file looks like a table. */
export function suggestedImport(file: string, sketch: Sketch | undefined, options: ReadOptions): string {
  if (!sketch) return '';
  const command = importCommand(file, flagsFor(sketch), options);
  const fill = /=(?:NAME|NUMBER|WORD)/.test(command) ? ', and fill in what is in capitals' : '';
  return ` To make a trader file of raw orders, start from this command. Check its guesses${fill}:\n  ${command}`;
}
