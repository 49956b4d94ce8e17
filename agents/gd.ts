import { z } from 'zod';
import { defineAgent, type Market, type Random, type Side } from '../sdk/index.js';
import { beliefOf, bestPrice, type BeliefPoint, type PastQuote } from './gd-belief.js';
import { activityParam, quoteEachPeriod } from './quoting.js';

/** Bounds the memory, and so the work for each order, where trades are rare or the book is deep. */
const QUOTES_PER_TRADE = 10;

/** Follows the market, and gives a function that returns a side's current belief. */
function watch(market: Market, memory: number, random: Random): (side: Side) => BeliefPoint[] {
  const capacity = QUOTES_PER_TRADE * memory;
  /** Each period's new quotes and its number of trades, latest first. */
  const periods: { quotes: PastQuote[]; trades: number }[] = [];
  let standing = new Map<string, PastQuote>();
  let beliefs: Partial<Record<Side, BeliefPoint[]>> = {};

  const forgetOldest = (): void => {
    let kept = 0;
    for (let quotes = 0, trades = 0; kept < periods.length && quotes < capacity && trades < memory; kept++) {
      quotes += periods[kept].quotes.length;
      trades += periods[kept].trades;
    }
    periods.length = kept;
  };

  market.books$.subscribe(({ bids, asks }) => {
    const before = standing;
    const fresh: PastQuote[] = [];
    standing = new Map();
    for (const { trader, side, value } of bids.concat(asks)) {
      let quote = before.get(trader);
      if (quote?.value !== value) fresh.push((quote = { side, value, taken: false }));
      standing.set(trader, quote);
    }
    if (fresh.length === 0) return;
    const quotes = fresh.length > capacity ? fresh.filter(() => random() * fresh.length < capacity) : fresh;
    periods.unshift({ quotes, trades: 0 });
    forgetOldest();
    beliefs = {};
  });
  market.fills$.subscribe(({ buyer, seller }) => {
    for (const quote of [standing.get(buyer), standing.get(seller)]) if (quote) quote.taken = true;
    periods[0].trades++;
    forgetOldest();
    beliefs = {};
  });
  return (side) =>
    (beliefs[side] ??= beliefOf(
      side,
      periods.flatMap(({ quotes }) => quotes),
    ));
}

/**
 * Gjerstad and Dickhaut's trader (Games and Economic Behavior, 1998). From the quotes made over the last few trades
 * it forms a belief that a price will be taken, and quotes the price with the most expected surplus.
 *
 * It quotes each period in an open market, and on arrival in a sealed one, from the late books. The source pins the
 * belief at a lowest and a highest price; values here drift without bound, so it quotes only within the remembered
 * prices, and otherwise the true value. A period clears many pairs, so a quote need not beat the best standing one.
 */
export const gd = defineAgent({
  name: 'gd',
  description:
    'Gjerstad and Dickhaut: quotes the price with the most expected surplus, judged by recent quotes.',
  params: z.object({
    memory: z
      .int()
      .min(1)
      .max(100)
      .default(5)
      .describe('How many of the latest trades it remembers the quotes of.'),
    activity: activityParam,
  }),
  create:
    ({ params: { memory, activity }, random }) =>
    (market) => {
      const belief = watch(market, memory, random);
      return quoteEachPeriod(market, { activity, random }, ({ side, value }) =>
        bestPrice(side, value, belief(side)),
      );
    },
});
