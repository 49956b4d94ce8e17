import type { Auction, BookOrder, Lottery, MechanismContext, Side } from '../../../sdk/index.js';
import { crossingOrders } from '../ranking.js';
import { beats, betweenCalls, explaining, TERMS, tradersIn, words } from './cause.js';
import { RankedBook } from './ranked-book.js';

/** The orders that decide anything: those that cross, and the best of the rest on each side. */
function contenders(book: readonly BookOrder[], lottery: Lottery, period: number): RankedBook {
  const { bids, asks } = crossingOrders(book, lottery, period);
  const withNext = (crossing: BookOrder[], side: Side): BookOrder[] => {
    const last = crossing.at(-1);
    let next: BookOrder | undefined;
    for (const order of book) {
      if (order.side !== side || (last && !beats(side, last.value, order.value))) continue;
      if (!next || beats(side, order.value, next.value)) next = order;
    }
    return next ? [...crossing, next] : crossing;
  };
  return new RankedBook(withNext(bids, 'buyer'), withNext(asks, 'seller'));
}

/** Under trade reduction, a loser must beat the order that would then be in the last efficient pair. */
function neededUnderReduction(ranked: RankedBook, order: BookOrder): number | undefined {
  const { side } = order;
  const partners = ranked.sides[TERMS[side].opposite];
  // With the loser in first place, the rival at index i is paired with the partner at i + 1.
  const rivalAt = (at: number): number | undefined =>
    ranked.sides[side][ranked.sides[side][at] === order ? at + 1 : at]?.value;
  for (let at = ranked.pairs - 1; at >= Math.max(0, ranked.pairs - 2); at--) {
    const [rival, partner] = [rivalAt(at), partners.at(at + 1)];
    if (rival !== undefined && partner && !beats(side, partner.value, rival)) return rival;
  }
  return undefined;
}

/** Explains an auction that trades the efficient pairs of the whole book, or with `reduces`, all but the last. */
export function explainingCalls(
  auction: Auction,
  context: MechanismContext<unknown>,
  { clearEvery = 1, reduces = false } = {},
): Auction {
  return explaining(auction, context, ({ period, book }) => (clearing) => {
    if (period % clearEvery !== 0) {
      const cause = betweenCalls(clearEvery);
      return { reasons: book.map((order) => ({ order, ...cause })) };
    }
    const ranked = contenders(book, context.lottery, period);
    const winners = tradersIn(clearing);
    const reasons = book
      .filter(({ trader }) => !winners.has(trader))
      .map((order) => {
        const needed = reduces ? neededUnderReduction(ranked, order) : ranked.entryValue(order.side);
        const because = ranked.whyLost(order, clearing.matches.length, needed);
        if (needed !== undefined || !ranked.lostOnValue(order)) return { order, because, needed };
        const { own } = TERMS[order.side];
        return {
          order,
          because: words`${because}; but trade reduction would have left out even the best possible ${own}`,
        };
      });
    return { reasons };
  });
}
