import type { DecimalMark } from '../trader-files/numerals.js';
import type { SideWords } from '../trader-files/words.js';

export const ORDER_COLUMNS = [
  'id',
  'side',
  'arrival',
  'departure',
  'value',
  'quantity',
  'owner',
  'time',
] as const;
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;

export type OrderColumn = (typeof ORDER_COLUMNS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];

/** The options of `import`, once checked. */
export interface ImportSettings {
  readonly columns: Readonly<Partial<Record<OrderColumn, string | number>>>;
  readonly sides: SideWords;
  readonly periodLength?: string | number;
  readonly stay?: number;
  readonly maxStay?: number;
  readonly lot: number;
  readonly skipBadRows: boolean;
  readonly dateOrder?: DateOrder;
  readonly decimal?: DecimalMark;
  readonly encoding?: string;
}
