import { InputError } from '../../engine/index.js';
import type { RawText } from '../core/host.js';
import { importCommand } from '../trader-files/import-command.js';
import { placeByMeaning, type Meaning } from '../trader-files/meanings.js';
import { numeralIn, WHOLE } from '../trader-files/numerals.js';
import { rowsOf, type Text } from '../trader-files/rows.js';
import { sketchOf, type Sketch } from '../trader-files/sketch.js';
import { nameOf, sideIn, sideReader } from '../trader-files/words.js';
import { Conversion } from './conversion.js';
import { isBadRow } from './left-out.js';
import type { ImportSettings, OrderColumn } from './settings.js';

type Cells = readonly string[];
type Places = Partial<Record<OrderColumn, number>>;
/** What the user has already said of how to read the file. A suggestion keeps it. */
type Reading = Partial<ImportSettings>;

const ROWS_TRIED = 1000;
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
  const find = (name: string): number =>
    WHOLE.test(name) && Number(name) <= rows[0].length ? Number(name) - 1 : names.indexOf(name);
  const places = Object.entries(columns).map(([ours, theirs]) => {
    const parts = nameOf(String(theirs)).split('+').map(find);
    return [ours, parts.includes(-1) ? -1 : parts.at(-1)!] as const;
  });
  return Object.fromEntries(places.filter(([, place]) => place >= 0));
}

/** The place of each column that the file seems to have. One that it needs and lacks has -1. */
function guessPlaces({ header, rows }: Sketch, given: Places): Places {
  const names = header?.cells.map(nameOf) ?? [];
  for (const place of Object.values(given)) names[place] = '';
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
  const [value, arrival, id] = [take('value'), given.time ?? take('arrival'), take('id')];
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

function sidesOf(words: Cells): ImportSettings['sides'] {
  const unknown = words.filter((word) => !likelySide(word));
  const sides: ImportSettings['sides'] = {};
  for (const side of ['buyer', 'seller'] as const) {
    const own = words.filter((word) => likelySide(word) === side);
    const isOther = words.length === 2 && unknown.length === 1;
    const unusual =
      own.length > 0
        ? own.filter((word) => !sideIn(word))
        : isOther
          ? unknown
          : unknown.slice(0, 1).fill('WORD');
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

/** The first guess, after one that joins its times to a column of dates, if the file has both. */
function firstGuesses(text: Text, sketch: Sketch, reading: Reading): ImportSettings[] {
  const { header, rows, delimiter } = sketch;
  const given = givenPlaces(sketch, reading);
  const places = guessPlaces(sketch, given);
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
  const { sides, lot } = sidesAndLot(
    text,
    sketch,
    places,
    reading.decimal ?? (delimiter === ';' ? 'comma' : 'point'),
  );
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
  const spare = titles.map((title, place) => (Object.values(places).includes(place) ? '' : nameOf(title)));
  const date = placeByMeaning('date', spare);
  if (date < 0 || 'time' in given || 'arrival' in given) return [guess];
  const dated = { ...guess, columns: { ...guess.columns }, periodLength: guess.periodLength ?? '1h' };
  for (const ours of ['arrival', 'departure', 'time'] as const)
    if (ours in places) dated.columns[ours] = `${titleAt(date)}+${titleAt(places[ours]!)}`;
  return [dated, guess];
}

type Change = (guess: ImportSettings) => ImportSettings;

const without =
  (column: OrderColumn): Change =>
  (guess) => ({ ...guess, columns: { ...guess.columns, [column]: undefined } });

/** What to try when a guess fails, with the most harmless first. */
const CHANGES: readonly Change[] = [
  (guess) => ({ ...guess, stay: 0 }),
  ...['1h', '1d', '1'].map((periodLength): Change => (guess) => ({ ...guess, periodLength })),
  ({ columns: { arrival, ...columns }, ...guess }) => ({
    ...guess,
    columns: { time: arrival ?? 'arrival', ...columns },
    stay: undefined,
  }),
  (guess) => ({ ...guess, skipBadRows: true }),
  ...(['id', 'quantity', 'departure'] as const).map(without),
];

/** Imports the first rows, and gives the reason if that fails or leaves most of them out. */
function failureOf(file: string, raw: RawText, guess: ImportSettings): string | undefined {
  try {
    const { reader, leftOut } = new Conversion(file, raw, guess, { rows: ROWS_TRIED });
    const bad = leftOut.filter(({ cause }) => isBadRow(cause));
    return 2 * bad.reduce((sum, { rows }) => sum + rows, 0) < reader.rows ? undefined : bad[0].problem;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [first, second] = error.message.split('\n');
    return (first.endsWith(':') ? second.trim() : first).replace(/\.$/, '');
  }
}

/** The guess as it is, with one change, and with two. */
const variants = (guess: ImportSettings): ImportSettings[] => [
  guess,
  ...CHANGES.map((change) => change(guess)),
  ...CHANGES.flatMap((first, at) => CHANGES.slice(at + 1).map((second) => second(first(guess)))),
];

function commandFor(file: string, guess: ImportSettings): string {
  const pairs = (values: object): string =>
    Object.entries(values)
      .flatMap(([key, value]) =>
        [(value as string | string[] | undefined) ?? []].flat().map((one) => `${key}=${one}`),
      )
      .join(',');
  const flags = [
    ['--column', pairs(guess.columns)],
    ['--sides', pairs(guess.sides)],
    ['--period-length', guess.periodLength],
    ['--stay', guess.stay],
    ['--max-stay', guess.maxStay],
    ['--lot', guess.lot === 1 ? undefined : guess.lot],
    ['--date-order', guess.dateOrder],
    ['--sheet', guess.sheet],
    ...(guess.where ?? []).map((condition) => ['--where', condition]),
  ].filter(([, value]) => value !== undefined && value !== '');
  return importCommand(
    file,
    [...flags.flat().map(String), ...(guess.skipBadRows ? ['--skip-bad-rows'] : [])],
    guess,
  );
}

/** The end of a message: an `import` command to start from, if the file looks like a table. */
export function suggestedImport(file: string, raw: RawText, given: Reading): string {
  const sketch = sketchOf(raw.text);
  if (!sketch) return '';
  const guesses = firstGuesses(raw.text, sketch, given);
  const guess = guesses.at(-1)!;
  const advice = (settings: ImportSettings, check: string): string =>
    ` To make a trader file of raw orders, start from this command. ${check}:\n  ${commandFor(file, settings)}`;
  if (/=(?:NAME|NUMBER|WORD)\b/.test(commandFor(file, guess)))
    return advice(guess, 'Check its guesses, and fill in what is in capitals');
  const works = guesses.flatMap(variants).find((one) => failureOf(file, raw, one) === undefined);
  if (!works) return advice(guess, `As it stands, it is refused (${failureOf(file, raw, guess)})`);
  const skipped = works.skipBadRows && failureOf(file, raw, { ...works, skipBadRows: false });
  return advice(works, `Check its guesses${skipped ? `, and the rows that it leaves out (${skipped})` : ''}`);
}
