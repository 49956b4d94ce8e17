import type { Side, Trader } from '../../sdk/index.js';
import { InputError, LIMITS } from '../../engine/index.js';
import { unescapeFormula } from '../core/formula-escape.js';
import { findHeader, placesIn, type Column } from './header.js';
import { NumberReader } from './number-reader.js';
import { Problems } from './problems.js';
import { quoted } from '../core/format.js';
import { Signs, type FlaggedCell } from './signs.js';
import { Table } from './table.js';
import type { ReadOptions } from '../core/markets/read-options.js';
import { sideIn } from './words.js';

/** The traders of a file, in the order of its rows, and what else those rows hold. */
export interface TraderRows {
  readonly traders: Trader[];
  /** Each trader's line in the file. */
  readonly lines: readonly number[];
  /** Each trader's cell in the `owner` column, if there is one. It may be empty. */
  readonly owners?: readonly string[];
  /** The same for the `agent` column. */
  readonly agents?: readonly string[];
  /** The first row that seems to be for some other number of units than one. */
  readonly quantity?: FlaggedCell;
  /** The first row that seems to be of another market than those above it. */
  readonly markets?: FlaggedCell;
  /** The first seller whose value was negative, and lost its sign. */
  readonly negativeSellerLine?: number;
}

/** Turns rows into traders, and reports each cell that cannot be part of one. */
class TraderReader {
  private readonly numbers: NumberReader;
  private readonly idLines = new Map<string, number>();
  /** The lines of sellers, by the sign of their value. */
  readonly sellerLines = { positive: [] as number[], negative: [] as number[] };
  private count = 0;

  constructor(
    private readonly table: Table<Column>,
    private readonly problems: Problems,
    private readonly settings: ReadOptions,
  ) {
    this.numbers = new NumberReader(table, problems, settings.decimal);
  }

  read(cells: readonly string[], line: number): Trader | undefined {
    const { places } = this.table;
    const id = places.id < 0 ? String(++this.count) : this.id(cells[places.id], line);
    const side = this.side(cells[places.side], line);
    const arrival = this.period(cells[places.arrival], line, 'arrival');
    const departure = this.period(cells[places.departure], line, 'departure');
    if (arrival && departure) this.checkStay(arrival, departure, line);
    const value = this.value(cells[places.value], line, side);
    if (!id || !side || !arrival || !departure || value === undefined) return undefined;
    return { id, side, arrival, departure, value };
  }

  /** Sellers' values may all be negative, as the paper writes them. In a mixture the rarer sign is blamed. */
  checkSellerSigns(): void {
    const { positive, negative } = this.sellerLines;
    if (positive.length === 0) return;
    const [odd, usual, sign] =
      negative.length <= positive.length
        ? [negative, positive, 'negative']
        : [positive, negative, 'positive'];
    for (const line of odd) {
      if (this.problems.overflowing) return;
      const problem = `This seller's value is ${sign}, unlike that on line ${usual[0]}.`;
      this.problems.add(line, 'value', `${problem} Write all sellers' costs with the same sign.`);
    }
  }

  private id(cell = '', line: number): string | undefined {
    const id = unescapeFormula(cell);
    if (id === '') return this.problems.add(line, 'id', 'The id is missing. Give each trader its own.');
    const earlier = this.idLines.get(id);
    if (earlier !== undefined) {
      const problem = `The id ${quoted(id)} is repeated from line ${earlier}. Give each trader its own.`;
      return this.problems.add(line, 'id', problem);
    }
    this.idLines.set(id, line);
    return id;
  }

  private side(cell = '', line: number): Side | undefined {
    const side = sideIn(cell);
    if (side) return side;
    const problem = cell === '' ? 'The side is missing.' : `${quoted(cell)} is not a side.`;
    return this.problems.add(line, 'side', `${problem} Write buyer or seller.`);
  }

  private period(cell = '', line: number, column: 'arrival' | 'departure'): number | undefined {
    const period = this.numbers.read(cell, line, column);
    if (period === undefined) return undefined;
    if (period > LIMITS.period) {
      const limit = LIMITS.period.toExponential();
      return this.problems.add(
        line,
        column,
        `${quoted(cell)} is past the limit of ${limit}. Use longer periods.`,
      );
    }
    if (period >= 1 && Number.isInteger(period)) return period;
    return this.problems.add(line, column, `${quoted(cell)} is not a period. Give a whole number from 1.`);
  }

  private checkStay(arrival: number, departure: number, line: number): void {
    const { patience } = this.settings;
    const stay = departure - arrival;
    if (stay >= 0 && stay <= (patience ?? LIMITS.patience)) return;
    const stays = `The stay from period ${arrival} to ${departure} is longer than`;
    const problem =
      stay < 0
        ? `The departure, ${departure}, is before the arrival, ${arrival}. Make it ${arrival} or later.`
        : stay > LIMITS.patience
          ? `${stays} the limit of ${LIMITS.patience} on patience. Shorten it, or use longer periods.`
          : `${stays} the patience of ${patience}. Shorten it, or raise --patience to ${stay}.`;
    this.problems.add(line, 'departure', problem);
  }

  private value(cell = '', line: number, side: Side | undefined): number | undefined {
    const value = this.numbers.read(cell, line, 'value');
    if (value === undefined) return undefined;
    if (Math.abs(value) > LIMITS.value) {
      const problem = `${quoted(cell)} is past the limit of ${LIMITS.value}. Give a smaller, finite number.`;
      return this.problems.add(line, 'value', problem);
    }
    if (side === 'buyer' && value < 0) {
      return this.problems.add(
        line,
        'value',
        `${quoted(cell)} is negative. Give a buyer a value of 0 or more.`,
      );
    }
    if (side === 'seller' && value !== 0) this.sellerLines[value > 0 ? 'positive' : 'negative'].push(line);
    return Math.abs(value);
  }
}

/** Every trader in the text, or an InputError. No row is ever left out. */
export function parseTraders(file: string, text: string, settings: ReadOptions): TraderRows {
  const table = new Table(text, findHeader(file, text), placesIn);
  const problems = new Problems(file);
  const reader = new TraderReader(table, problems, settings);
  const traders: Trader[] = [];
  const lines: number[] = [];
  const [owner, agent] = ['owner', 'agent'].map((name) => table.header.names.indexOf(name));
  const [owners, agents] = [owner, agent].map((place): string[] | undefined => (place < 0 ? undefined : []));
  const signs = new Signs(table.header.titles, { quantity: table.spare, markets: table.spare });
  for (const { cells, line } of table.rows()) {
    const shapeProblem = table.shapeProblem(cells);
    const trader = cells && !shapeProblem ? reader.read(cells, line) : undefined;
    if (shapeProblem) problems.add(line, undefined, shapeProblem);
    if (trader && traders.push(trader) > LIMITS.traders) {
      throw new InputError(`${file} has more than the limit of ${LIMITS.traders} traders. Split the market.`);
    }
    if (cells && trader) {
      lines.push(line);
      owners?.push(unescapeFormula(cells[owner] ?? ''));
      agents?.push(unescapeFormula(cells[agent] ?? ''));
      signs.note(cells, line);
    }
    if (problems.overflowing) break;
  }
  reader.checkSellerSigns();
  problems.throwIfAny();
  return {
    traders,
    lines,
    owners,
    agents,
    ...signs.seen,
    negativeSellerLine: reader.sellerLines.negative[0],
  };
}
