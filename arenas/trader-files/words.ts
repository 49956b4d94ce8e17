import type { Side } from '../../sdk/index.js';
import { unescapeFormula } from '../core/formula-escape.js';
import { WHOLE } from './numerals.js';

/** A header or a side, without case, spaces and invisible characters. */
export const keyword = (cell: string): string =>
  cell
    .normalize('NFKC')
    .replace(/[\s\p{Cf}]/gu, '')
    .toLowerCase();

/** A header cell's name, without the comment mark that NumPy writes before it. */
export const nameOf = (cell: string): string => keyword(cell).replace(/^#(?=.)/, '');

/** The place of a column that is given by its name, or by its number from 1. */
export const placeOf = (name: string, names: readonly string[]): number =>
  WHOLE.test(name) ? Number(name) - 1 : names.indexOf(name);

type SideWords = Readonly<Partial<Record<Side, readonly string[]>>>;
export type SideReader = (cell?: string) => Side | undefined;

const USUAL: SideWords = { buyer: ['buyer', 'buy', 'bid', 'b'], seller: ['seller', 'sell', 'ask', 's'] };

/** Recognizes the usual words for the sides, and these, which take precedence. */
export function sideReader(others: SideWords = {}): SideReader {
  const sides = new Map<string, Side>();
  for (const words of [USUAL, others]) {
    for (const side of ['buyer', 'seller'] as const) {
      for (const word of words[side] ?? []) sides.set(keyword(word), side);
    }
  }
  return (cell = '') =>
    sides.get(cell) ?? sides.get(cell.toLowerCase()) ?? sides.get(keyword(unescapeFormula(cell)));
}

export const sideIn = sideReader();
