import { stateless, type Auction, type Lottery, type Match } from '../../sdk/index.js';
import { crossingOrders } from './ranking.js';

/** Each period, pairs the best bids with the best asks for as long as they cross, each pair at its midpoint. */
export function midpointAuction(lottery: Lottery): Auction {
  return stateless(({ book, period }) => {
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
}
