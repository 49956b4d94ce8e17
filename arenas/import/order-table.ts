import { InputError } from '../../engine/index.js';
import {
  checkUnrepeated,
  isNoTable,
  missingFrom,
  nearestHeader,
  UnknownColumns,
  type Header,
} from '../trader-files/header.js';
import { numeralIn, WHOLE } from '../trader-files/numerals.js';
import { quoted } from '../core/format.js';
import { isBlank, rowsOf, startOf, type Text } from '../trader-files/rows.js';
import { columnsOf, sketchOf } from '../trader-files/sketch.js';
import { Table, type Places } from '../trader-files/table.js';
import { nameOf, placeOf, sideReader } from '../trader-files/words.js';
import type { RawText } from '../core/host.js';
import { isStamp } from './dates.js';
import { roundedIds } from './lost-cells.js';
import { ORDER_COLUMNS, type ImportSettings, type OrderColumn } from './settings.js';

const TIMES = ['arrival', 'departure', 'time'] as const;

export type TimeColumn = (typeof TIMES)[number];

/** A time may be in two cells, as `date+clock`. The second is then at the place of `timeClock` and the like. */
export type OrderTable = Table<OrderColumn | `${TimeColumn}Clock`>;

type Column = keyof OrderTable['places'];

/** Each column that the user named, with its name in the file or its number. */
function givenColumns({ columns }: ImportSettings): Map<Column, string> {
  if (columns.time !== undefined && (columns.arrival ?? columns.departure) !== undefined) {
    throw new InputError(
      'The column time is for a log of events, which gives arrivals and departures. Give either time, or arrival and departure.',
    );
  }
  const given = new Map<Column, string>();
  for (const column of ORDER_COLUMNS) {
    if (columns[column] !== undefined) given.set(column, nameOf(String(columns[column])));
  }
  for (const column of TIMES) {
    const [, date, clock] = /^([^+([]+)\+([^+]+)$/.exec(given.get(column) ?? '') ?? [];
    if (date) given.set(column, date).set(`${column}Clock`, clock);
  }
  return given;
}

/** A column that was not named goes by our own name for it. */
function placesOf(given: ReadonlyMap<Column, string>, names: readonly string[]): Places<Column> {
  const taken = [...given.values()].map((name) => placeOf(name, names));
  const place = (column: Column): number => {
    const name = given.get(column);
    if (name !== undefined) return placeOf(name, names);
    const own = names.indexOf(column);
    return ['side', 'value', 'arrival'].includes(column) || !taken.includes(own) ? own : -1;
  };
  const columns = [...ORDER_COLUMNS, ...TIMES.map((column) => `${column}Clock` as const)];
  const places = Object.fromEntries(columns.map((column) => [column, place(column)])) as Places<Column>;
  const isLog = given.has('time') || (places.arrival < 0 && places.departure < 0);
  if (isLog && places.id >= 0) return { ...places, arrival: -1, departure: -1 };
  if (!given.has('time') && places.arrival >= 0) return { ...places, time: -1 };
  // With no ids to join events, or with departures of their own, the times are arrivals.
  const arrival = placeOf(given.get('time') ?? 'time', names);
  return { ...places, arrival, arrivalClock: places.timeClock, time: -1 };
}

function noColumns(
  file: string,
  text: Text,
  missing: readonly string[],
  settings: ImportSettings,
): InputError {
  if (isBlank(startOf(text))) return new InputError(`${file} is empty. Give a file of orders.`);
  const sketch = isNoTable(text) ? undefined : sketchOf(text);
  if (!sketch) {
    return new InputError(
      `${file} holds no table of orders. Give a CSV file, with commas, semicolons or tabs between cells, or an .xlsx workbook.`,
    );
  }
  const typed = Object.values(settings.columns).flatMap((name) => [String(name), ...String(name).split('+')]);
  const asTyped = (name: string): string => quoted(typed.find((one) => nameOf(one) === name) ?? name);
  const problem = sketch.header
    ? `${file}, line ${sketch.header.line}: The header has no column ${missing.map(asTyped).join(' or ')}. It has ${columnsOf(sketch)}. Say which is which with --column.`
    : `${file} has no header row, so give --column each column's number, from 1. Line ${sketch.line} has ${sketch.rows[0]
        .map((cell, place) => `${place + 1}: ${quoted(cell)}`)
        .slice(0, 30)
        .join(', ')}.`;
  return new UnknownColumns(problem);
}

/** For columns that are all given by number. A row with a side, a value or a time in its place is never taken for a title. */
function headerByNumbers(
  text: Text,
  given: ReadonlyMap<Column, string>,
  settings: ImportSettings,
): Header | undefined {
  const { side, value, arrival, time } = placesOf(given, []);
  const sideIn = sideReader(settings.sides);
  const sketch = sketchOf(text, (cells) => sideIn(cells[side]) !== undefined);
  if (!sketch) return undefined;
  const { delimiter, header, rows } = sketch;
  const isTime = (cell = ''): boolean => numeralIn(cell) !== undefined || isStamp(cell);
  const isOrder = (cells: readonly string[]): boolean =>
    sideIn(cells[side]) !== undefined ||
    numeralIn(cells[value] ?? '') !== undefined ||
    (isTime(cells[Math.max(arrival, time)]) && cells.filter((cell) => !isBlank(cell)).length > 1);
  let line = 0;
  for (const row of rowsOf(text, delimiter)) {
    if (row.line >= sketch.line || !row.cells || isOrder(row.cells)) break;
    line = row.line;
  }
  if (header && header.line <= line)
    return { line, delimiter, names: header.cells.map(nameOf), titles: header.cells };
  return widened({ line, delimiter, names: [], titles: [], absent: true }, rows[0].length);
}

function widened(header: Header, width: number): Header {
  const wide = (cells: readonly string[]): string[] =>
    Array.from(
      { length: Math.max(width, cells.length) },
      (_, place) => cells[place] ?? (header.absent ? String(place + 1) : ''),
    );
  return { ...header, names: wide(header.names), titles: wide(header.titles) };
}

/** Finds the orders in a text, and their columns. */
export function orderTable(file: string, { text, sheet }: RawText, settings: ImportSettings): OrderTable {
  const given = givenColumns(settings);
  const wanted = [
    ...[...given.values()].filter((name) => !WHOLE.test(name)).map((name) => [name]),
    ...(['side', 'value'] as const).filter((column) => !given.has(column)).map((column) => [column]),
    ...(given.has('arrival') || given.has('time') ? [] : [['arrival', 'time']]),
  ];
  const header = wanted.length > 0 ? nearestHeader(text, wanted) : headerByNumbers(text, given, settings);
  const missing = missingFrom(header?.names ?? [], wanted);
  if (!header || missing.length > 0) throw noColumns(file, text, missing, settings);

  // A sheet's lines end at their last filled cells, and yet all have every column.
  const whole = sheet ? { ...widened(header, Math.max(...sheet.filled) + 1), sheet } : header;
  const table = new Table(text, whole, (names) => placesOf(given, names), sideReader(settings.sides));
  const { places } = table;
  const { names } = table.header;
  const numbered = [...given].filter(([, name]) => WHOLE.test(name));
  for (const [column, number] of numbered) {
    if (Number(number) >= 1 && Number(number) <= names.length) continue;
    throw new InputError(
      `${file} has no column ${number} for the ${column}. Give a number from 1 to ${names.length}.`,
    );
  }
  const named = ORDER_COLUMNS.filter((column) => !numbered.some(([other]) => other === column));
  const used = named.map((column) => names[places[column]]);
  checkUnrepeated(file, header, used);
  for (const column of ['id', 'owner'] as const) {
    const cell = sheet?.rounded.get(places[column]);
    if (cell) throw new InputError(`${file}, column ${column}: ${roundedIds(`The number in cell ${cell}`)}`);
  }
  if (places.time < 0 && places.departure < 0 && settings.stay === undefined) {
    throw new InputError(
      `${file} has no column departure. Name it with --column, or give every order a stay with --stay: 0 is for its own period only. ` +
        'For a log of events, name the columns id and time.',
    );
  }
  return table;
}
