import { listed, quoted } from '../core/format.js';
import { isPrice, placeByMeaning, type Meaning } from '../trader-files/meanings.js';
import { numeralIn } from '../trader-files/numerals.js';
import { rowsOf, type Text } from '../trader-files/rows.js';
import { isFigure } from '../trader-files/signs.js';
import type { Sketch } from '../trader-files/sketch.js';
import { nameOf, placeOf, sideIn, sideReader } from '../trader-files/words.js';
import type { ImportSettings, OrderColumn } from './settings.js';

type Cells = readonly string[];
type Places = Partial<Record<OrderColumn, number>>;
/** What the user has already said of how to read the file. A suggestion keeps it. */
export type Reading = Partial<ImportSettings>;

/** A file may be sorted by side, or have its large orders late, so those two columns are read further. */
const ROWS_SURVEYED = 1_000_000;
/** The lot is chosen to give no more traders than this, in all and for the average row. */
const MOST_TRADERS = { inAll: 1_000_000, forRow: 100 };
const MOST_WORDS = 10;

/** Words that other markets use. */
const likelySide = sideReader({
  buyer: ['c', 'compra', 'achat', 'k', 'kauf', 'demand', 'purchase', 'long'],
  seller: ['v', 'venta', 'venda', 'vente', 'verkauf', 'supply', 'sale', 'offer', 'short'],
});

/** The places of the columns that the user named, and that the file has. For `date+clock` it is the clock's. */
function givenPlaces({ header, rows }: Sketch, { columns = {} }: Reading): Places {
  const names = header?.cells.map(nameOf) ?? [];
  const exists = (place: number): boolean => place in names || place in rows[0];
  const places = Object.entries(columns).map(([ours, theirs]) => {
    const parts = nameOf(String(theirs)).split('+');
    const found = parts.map((name) => placeOf(name, names));
    return [ours, found.every(exists) ? found.at(-1)! : -1] as const;
  });
  return Object.fromEntries(places.filter(([, place]) => place >= 0));
}

/** The header's names, with an empty one for each column that is taken. */
const spareNames = (titles: Cells, taken: Places): string[] =>
  titles.map((title, place) => (Object.values(taken).includes(place) ? '' : nameOf(title)));

/** The places of the columns of figures whose names say that they hold a price. */
const pricePlaces = ({ rows }: Sketch, names: Cells): number[] =>
  names.flatMap((name, at) => (isPrice(name) && rows.some((row) => isFigure(row[at] ?? '')) ? at : []));

/** The place of each column that the file seems to have. One that it needs and lacks has -1. */
function guessPlaces(sketch: Sketch, given: Places): Places {
  const { header, rows } = sketch;
  const names = spareNames(header?.cells ?? [], given);
  const cellsAt = (place: number): Cells => rows.map((cells) => cells[place] ?? '').filter(Boolean);
  // A grade or an id may be B too, so the column with the most such words wins, and its name breaks a tie.
  const shares = rows[0].map((_, place) =>
    names[place] === 'id' ? 0 : cellsAt(place).filter(likelySide).length / (cellsAt(place).length || 1),
  );
  const [most, byName] = [Math.max(...shares), placeByMeaning('side', names)];
  const isNamed = most <= 0.5 || shares[byName] === most || names.includes('side');
  // Each column stands for one thing, and the needed ones choose first.
  const take = (meaning: OrderColumn & Meaning, place = placeByMeaning(meaning, names)): number => {
    if (given[meaning] === undefined && place >= 0) names[place] = '';
    return given[meaning] ?? place;
  };
  const side = take('side', isNamed ? byName : shares.indexOf(most));
  // Beside a quantity and a price, a value is most often their product.
  const named = placeByMeaning('value', names);
  const [price = named] = pricePlaces(sketch, names);
  const hasQuantity = (given.quantity ?? placeByMeaning('quantity', names)) >= 0;
  const value = take('value', named >= 0 && (isPrice(names[named]) || !hasQuantity) ? named : price);
  const [arrival, id] = [given.time ?? take('arrival'), take('id')];
  const departure = 'time' in given ? -1 : take('departure');
  const repeats = new Set(cellsAt(id)).size < cellsAt(id).length;
  const isLog = 'time' in given || (!('arrival' in given) && departure < 0 && repeats);
  const optional = Object.entries({ id, departure, quantity: take('quantity'), owner: take('owner') });
  return {
    side,
    [isLog ? 'time' : 'arrival']: arrival,
    value,
    ...Object.fromEntries(optional.filter(([, place]) => place >= 0)),
  };
}

/** Says which column was taken for the price, if another could have been. */
function priceDoubt(sketch: Sketch, places: Places): string {
  const titles = sketch.header?.cells ?? [];
  const spare = spareNames(titles, places);
  const others = new Set([...pricePlaces(sketch, spare), placeByMeaning('value', spare)]);
  const passedOver = listed([...others].flatMap((place) => (place < 0 ? [] : quoted(titles[place]))));
  if (!passedOver) return '';
  return ` It takes ${quoted(titles[places.value!])} as the price of one unit, and leaves out ${passedOver}.`;
}

function sidesOf(words: Cells): ImportSettings['sides'] {
  const unknown = words.filter((word) => !likelySide(word));
  // Of two words, the one that is not known is the other side's.
  const missing = words.length === 2 && unknown.length === 1 ? unknown : unknown.slice(0, 1).fill('WORD');
  const sides: ImportSettings['sides'] = {};
  for (const side of ['buyer', 'seller'] as const) {
    const own = words.filter((word) => likelySide(word) === side);
    const unusual = own.length > 0 ? own.filter((word) => !sideIn(word)) : missing;
    if (unusual.length > 0) sides[side] = unusual;
  }
  return sides;
}

/** A power of ten, small enough for the usual order to fill it, unless that gives too many traders. */
function lotFor(quantities: readonly number[]): number {
  if (quantities.length === 0) return 1;
  const total = quantities.reduce((sum, quantity) => sum + quantity);
  const median = Float64Array.from(quantities).sort()[quantities.length >> 1];
  const most = Math.min(MOST_TRADERS.inAll, MOST_TRADERS.forRow * quantities.length);
  const power = Math.max(Math.min(0, Math.floor(Math.log10(median))), Math.ceil(Math.log10(total / most)));
  return Number(`1e${power}`);
}

function sidesAndLot(
  text: Text,
  { delimiter, line }: Sketch,
  { side = -1, quantity = -1 }: Places,
  mark: 'point' | 'comma',
): Pick<ImportSettings, 'sides' | 'lot'> {
  const words = new Map<string, string>();
  const quantities: number[] = [];
  for (const row of rowsOf(text, delimiter)) {
    if (row.line > ROWS_SURVEYED) break;
    if (row.line < line || !row.cells || row.cells.filter(Boolean).length < 3) continue;
    const [word, cell] = [row.cells[side], row.cells[quantity]];
    if (word && words.size < MOST_WORDS) words.set(word.toLowerCase(), word);
    const numeral = cell ? numeralIn(cell) : undefined;
    const amount = numeral && (numeral[mark] || numeral.point || numeral.comma);
    if (amount && amount > 0 && amount < Infinity) quantities.push(amount);
  }
  return { sides: sidesOf([...words.values()]), lot: lotFor(quantities) };
}

function periodLengthFor(times: Cells): string | undefined {
  if (times.every((time) => /^\d{0,7}$/.test(time))) return undefined;
  const [time] = times;
  if (/^\d{1,7}(?:[.,]\d+)?$/.test(time)) return '1';
  return times.some((time) => /:|^\d{9}/.test(time)) ? '1m' : '1d';
}

/** The first guess, after one that joins its times to a column of dates if the file has both, and any doubt about the price. */
export function firstGuesses(
  text: Text,
  sketch: Sketch,
  reading: Reading,
): { guesses: ImportSettings[]; doubt: string } {
  const { header, rows, delimiter } = sketch;
  const given = givenPlaces(sketch, reading);
  const places = guessPlaces(sketch, given);
  const doubt = 'value' in given ? '' : priceDoubt(sketch, places);
  const titles = header?.cells ?? [];
  const titleAt = (place: number, title = titles[place] ?? ''): string =>
    titles.filter((other) => nameOf(other) === nameOf(title)).length === 1 && /^[^\p{C}=+]+$/u.test(title)
      ? title
      : String(place + 1);
  const columns = Object.entries(places).flatMap(([ours, place]): [string, string | number][] => {
    if (ours in given) return [[ours, reading.columns![ours as OrderColumn]!]];
    if (place < 0) return [[ours, header ? 'NAME' : 'NUMBER']];
    return nameOf(titleAt(place)) === ours ? [] : [[ours, titleAt(place)]];
  });
  const mark = reading.decimal ?? (delimiter === ';' ? 'comma' : 'point');
  const { sides, lot } = sidesAndLot(text, sketch, places, mark);
  const times = rows.map((cells) => cells[places.time ?? places.arrival!] ?? '');
  const guess = {
    ...reading,
    columns: Object.fromEntries(columns),
    sides: Object.keys(reading.sides ?? {}).length > 0 ? reading.sides! : sides,
    lot: reading.lot && reading.lot !== 1 ? reading.lot : lot,
    periodLength: reading.periodLength ?? periodLengthFor(times),
    stay: reading.stay ?? ((places.time ?? places.departure) === undefined ? 0 : undefined),
    skipBadRows: reading.skipBadRows ?? false,
  };
  const date = placeByMeaning('date', spareNames(titles, places));
  if (date < 0 || 'time' in given || 'arrival' in given) return { guesses: [guess], doubt };
  const dated = { ...guess, columns: { ...guess.columns }, periodLength: guess.periodLength ?? '1h' };
  for (const ours of ['arrival', 'departure', 'time'] as const)
    if (ours in places) dated.columns[ours] = `${titleAt(date)}+${titleAt(places[ours]!)}`;
  return { guesses: [dated, guess], doubt };
}
