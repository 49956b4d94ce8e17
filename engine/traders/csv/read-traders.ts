import { readFile } from 'node:fs/promises';
import type { Side, Trader } from '../../../sdk/index.js';
import { InputError } from '../../errors.js';
import { checkTraders } from '../from-list.js';

/** How to read a trader file. */
export interface ReadOptions {
  /** Maximal patience. A longer stay is an error. */
  readonly patience?: number;
  /** The decimal mark, for a file that does not show which it uses. */
  readonly decimal?: 'point' | 'comma';
  /** The text encoding, for a file that does not show which it uses. */
  readonly encoding?: string;
}

/** Reads a CSV file with the columns `id,side,arrival,departure,value`. */
export async function readTraders(file: string, options: ReadOptions = {}): Promise<Trader[]> {
  const { parse } = await import('csv-parse/sync');
  const text = await readFile(file, 'utf8').catch(() => {
    throw new InputError(`Cannot read ${file}.`);
  });
  const traders = parse<Record<string, string>>(text, { columns: true }).map((row) => ({
    id: row.id,
    side: row.side as Side,
    arrival: Number(row.arrival),
    departure: Number(row.departure),
    value: Number(row.value),
  }));
  checkTraders(traders, options.patience);
  return traders;
}
