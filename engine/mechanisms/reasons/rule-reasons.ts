import type { Quote, Round, Side } from '../../../sdk/index.js';
import type { Terms } from '../static-auctions.js';
import { beats, fellShort, TERMS, words, type Cause, type Words } from './cause.js';
import { RankedBook, type Competitor } from './ranked-book.js';

/** Plays the round again, and gives the least aggressive value with which an order would win, if there is one. */
export type CriticalValue = (order: Quote) => number | undefined;

/** What Chain can say of a built-in rule's decisions. */
export interface RuleReasons<Memory = unknown> {
  /** The name of the price that the rule's memory holds, if it holds one. */
  readonly price?: string;
  /** Gives the cause for any order that does not win the round. */
  causes(round: Round<unknown, Memory>, critical: CriticalValue): (loser: Quote) => Cause;
}

// The map is keyed by a rule's `match`, which alone decides who loses.
const known = new WeakMap<object, RuleReasons>();

export function withReasons<Match extends object, Memory>(match: Match, reasons: RuleReasons<Memory>): Match {
  known.set(match, reasons);
  return match;
}

export const reasonsOf = ({ match }: { match: object }): RuleReasons | undefined => known.get(match);

/** The reasons of a rule that pairs willing orders in lottery order. */
export const atPostedPrice: RuleReasons<number> = {
  price: 'posted price',
  causes({ bids, asks, memory: price }) {
    const willing = { buyer: 0, seller: 0 };
    const willingAhead = new Map<Quote, number>();
    for (const order of [...bids, ...asks]) {
      willingAhead.set(order, willing[order.side]);
      if (!beats(order.side, price, order.value)) willing[order.side]++;
    }
    return (order) => {
      const { side, value } = order;
      const { own, other, opposite } = TERMS[side];
      const partners = willing[opposite];
      const short = beats(side, price, value) && words`${fellShort(order)} the posted price of ${price}`;
      if (short && willingAhead.get(order)! < partners) return { because: short, needed: price };
      if ((side === 'buyer' ? asks : bids).length === 0)
        return { because: words`the book had no admitted ${other}` };
      const posted = short ? 'that price' : words`the posted price of ${price}`;
      const alone =
        partners === 0
          ? words`no admitted ${other} met ${posted}`
          : words`the lottery gave every ${other} that met ${posted} to another ${own}`;
      return { because: short ? words`${short}, and in any case ${alone}` : alone };
    };
  },
};

/** Why an auction that needs two orders on each side, one of them active, could not be held. */
export function whyNoQuorum(active: Record<Side, number>, past: Record<Side, number>): Cause {
  const sides = ['buyer', 'seller'] as const;
  const short = sides.filter((side) => active[side] + past[side] < 2);
  if (short.length === 0) {
    const absent = sides.filter((side) => active[side] === 0).map((side) => TERMS[side].own);
    return { because: [`the book had no admitted ${absent.join(' or ')}`] };
  }
  const few = short.map((side) => `${TERMS[side].own}s`).join(' and ');
  return { because: [`the book had too few admitted ${few}, since the auction needs two on each side`] };
}

/** The causes in a round whose orders compete on value. */
export function byRank(
  { bids, asks }: Round<unknown, unknown>,
  past: { readonly bids: readonly number[]; readonly asks: readonly number[] },
  auction: (bids: number[], asks: number[]) => Terms | undefined,
  critical: CriticalValue,
): (loser: Quote) => Cause {
  const joined = (active: readonly Quote[], values: readonly number[]): Competitor[] => [
    ...active,
    ...values.map((value) => ({ value })),
  ];
  const ranked = new RankedBook(joined(bids, past.bids), joined(asks, past.asks), 'admitted ');
  const [bidValues, askValues] = Object.values(ranked.sides).map((side) => side.map(({ value }) => value));
  const trades = auction(bidValues.reverse(), askValues)?.trades ?? 0;

  // A replay for each loser would be too slow in a large book, so losers whom the auction cannot tell apart share one.
  // The lottery tells them apart only where a past order takes a winner's place, or the best possible ask ties.
  const byLottery = past.bids.length + past.asks.length > 0 || askValues[0] === 0;
  const kinds = new Map<Quote, string>();
  for (const orders of [bids, asks]) {
    let ahead = 0;
    for (const order of orders) {
      const isFar = ranked.isFarBehind(order);
      kinds.set(order, `${order.side} ${isFar || order.value} ${ahead}`);
      if (byLottery && !isFar) ahead++;
    }
  }
  const values = new Map<string, number | undefined>();
  return (order) => {
    const kind = kinds.get(order)!;
    if (!values.has(kind)) values.set(kind, critical(order));
    const needed = values.get(kind);
    const because: Words = ranked.whyLost(order, trades, needed);
    if (needed !== undefined || !ranked.lostOnValue(order)) return { because, needed };
    return {
      because: words`${because}; but even the best possible ${TERMS[order.side].own} would have lost`,
    };
  };
}
