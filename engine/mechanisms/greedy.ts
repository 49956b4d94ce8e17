import {
  defineMechanism,
  stateless,
  type Auction,
  type Match,
  type MechanismContext,
} from '../../sdk/index.js';
import { crossingOrders } from './ranking.js';
import { explainingCalls } from './reasons/call-reasons.js';

/** Each period, pairs the best bids with the best asks for as long as they cross, each pair at its midpoint. */
function midpointAuction(context: MechanismContext<unknown>): Auction {
  const { lottery } = context;
  const auction: Auction = stateless(({ book, period }) => {
    const { bids, asks } = crossingOrders(book, lottery, period);
    const matches: Match[] = [];
    for (
      let rank = 0;
      rank < bids.length && rank < asks.length && bids[rank].value >= asks[rank].value;
      rank++
    ) {
      const price = (bids[rank].value + asks[rank].value) / 2;
      matches.push({ buyer: bids[rank], seller: asks[rank], buyerPrice: price, sellerPrice: price });
    }
    return { matches };
  });
  return explainingCalls(auction, context);
}

/** Trades every crossing pair at once, at its midpoint, from a sealed book (the paper's section 6.4). */
export const greedy = defineMechanism({
  name: 'greedy',
  description: 'Trades every crossing pair at once, at its midpoint, from a sealed book.',
  guarantee: 'Not truthful: an order moves its own price, so shading pays.',
  create: (context) => midpointAuction(context),
});

/** `greedy` with a public book and orders that may be revised (the paper's section 6.6). */
export const openOutcry = defineMechanism({
  name: 'open-outcry',
  description: 'Like greedy, but the book is public and orders may be revised each period.',
  guarantee: 'Not truthful: an order moves its own price, and may react to the others.',
  visibility: 'open',
  create: (context) => midpointAuction(context),
});
