import { hasThisMeaning, type Meaning } from './meanings.js';
import { keyword, nameOf } from './words.js';

/** The first cell to show that a file means more than was read from it. */
export interface FlaggedCell {
  readonly column: string;
  readonly line: number;
  readonly cell: string;
}

/** Is called with each non-empty cell of one column, in order. What it remembers is bounded. */
type Test = (cell: string) => boolean;

const MAX_IDS = 10_000;
const TOTAL = /^(?:(?:grand|sub)\W?)?totals?\b|\stotal$|^(?:sum|summe|gesamt|totale|totaal|suma|合計):?$/i;
const REJECTED = /^(?!not|un)(?:[a-z]+[ _-]?)?(?:reject(?:ed)?|refused|denied|abgelehnt)$/i;
const MARKET_ORDER = /^(?:market|mkt)(?:[ _-]?order)?$/i;

export const isFigure: Test = (cell) => /^\W*\d/.test(cell);
const isNotOne: Test = (cell) => /^(?!1(?:\.0*|,0{1,2})?$)[-+]?[.,]?\d/.test(cell);
export const isRejection: Test = (cell) => cell.length >= 6 && REJECTED.test(cell);
export const isMarketOrder: Test = (cell) => MARKET_ORDER.test(cell);

function varies(): Test {
  let first: string | undefined;
  return (cell) => cell !== (first ??= cell) && keyword(cell) !== keyword(first);
}

function repeats(): Test {
  const seen = new Set<string>();
  return (cell) => seen.has(cell) || (seen.size < MAX_IDS && !seen.add(cell));
}

/** Tests for a log that both places and cancels orders. "Open" does not count: a list of orders may have that status. */
function placesAndCancels(): Test {
  let placed = false;
  return (cell) =>
    (placed ||= /^(?:new|add|creat|insert|submit|limit)/i.test(cell)) && /cancel|delet/i.test(cell);
}

/** Each sign is looked for in the columns whose name has that meaning, or else in all. */
const SIGNS = {
  quantity: { meaning: 'quantity', start: () => isNotOne },
  price: { start: () => isFigure },
  days: { meaning: 'date', start: varies },
  markets: { meaning: 'market', start: varies },
  repeatedId: { meaning: 'id', start: repeats },
  events: { meaning: 'event', start: placesAndCancels },
  total: { start: () => (cell) => TOTAL.test(cell) },
  rejection: { start: () => isRejection },
  marketOrder: { start: () => isMarketOrder },
} satisfies Record<string, { meaning?: Meaning; start: () => Test }>;

export type Sign = keyof typeof SIGNS;

/** Watches the columns that are not read, until each sign has been seen once. */
export class Signs {
  readonly seen: Partial<Record<Sign, FlaggedCell>> = {};
  private watches: { sign: Sign; place: number; test: Test }[] = [];

  /** @param wanted - For each sign to look for, the places that may show it. */
  constructor(
    private readonly titles: readonly string[],
    wanted: Partial<Record<Sign, readonly number[]>>,
  ) {
    for (const sign of Object.keys(wanted) as Sign[]) {
      const { meaning, start }: { meaning?: Meaning; start: () => Test } = SIGNS[sign];
      for (const place of wanted[sign] ?? []) {
        if (!meaning || hasThisMeaning(meaning, nameOf(titles[place])))
          this.watches.push({ sign, place, test: start() });
      }
    }
  }

  note(cells: readonly string[], line: number): void {
    for (const { sign, place, test } of this.watches) {
      const cell = cells[place];
      if (!cell || !test(cell)) continue;
      this.seen[sign] ??= { column: this.titles[place], line, cell };
      this.watches = this.watches.filter((watch) => watch.sign !== sign);
    }
  }
}
