import { z } from 'zod';
import { defineMechanism, roundPrice, stateless, type Auction } from '../../sdk/index.js';
import { crossingOrders } from './ranking.js';
import { explainingCalls } from './reasons/call-reasons.js';

/** The k-double auction of Satterthwaite and Williams (1989), held again and again. Losers wait for the next call. */
export const callMarket = defineMechanism({
  name: 'call-market',
  description: 'Trades every efficient pair at one price that clears the book. Losers wait.',
  guarantee: 'Not truthful: the marginal orders set the price, and a later call may have a better one.',
  params: z.object({
    k: z
      .number()
      .min(0)
      .max(1)
      .default(0.5)
      .meta({
        description: 'Where the price lies among those that clear: 0 is the lowest, and 1 the highest.',
        tune: { min: 0, max: 1 },
      }),
    clearEvery: z
      .int()
      .min(1)
      .default(1)
      .meta({ description: 'The book clears only in periods divisible by this.', tune: { min: 1, max: 12 } }),
  }),
  create(context) {
    const { params, lottery, decimals } = context;
    const { k, clearEvery } = params;
    const auction: Auction = stateless(({ book, period }) => {
      if (period % clearEvery !== 0) return { matches: [] };
      const { bids, asks } = crossingOrders(book, lottery, period);
      let pairs = 0;
      while (pairs < bids.length && pairs < asks.length && bids[pairs].value >= asks[pairs].value) pairs++;
      if (pairs === 0) return { matches: [] };

      const low = Math.max(asks[pairs - 1].value, bids[pairs]?.value ?? 0);
      const high = Math.min(bids[pairs - 1].value, asks[pairs]?.value ?? Infinity);
      const between = (1 - k) * low + k * high;
      // Rounding must not take the price past an order that trades.
      const price = Math.min(Math.max(decimals ? roundPrice(between) : between, low), high);
      return {
        matches: bids
          .slice(0, pairs)
          .map((buyer, rank) => ({ buyer, seller: asks[rank], buyerPrice: price, sellerPrice: price })),
      };
    });
    return explainingCalls(auction, context, { clearEvery });
  },
});
