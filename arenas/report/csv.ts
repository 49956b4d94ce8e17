import { stringify } from '#csv-stringify';
import { escapeFormula } from '../core/formula-escape.js';
import type { Cell } from './summary.js';

/** CSV rows in which no text can be taken for a formula. */
export function csvRows(rows: readonly (readonly Cell[])[]): string {
  return stringify(rows as Cell[][], { cast: { string: escapeFormula }, quoted_match: /^\s|\s$|[;\t]/ });
}
