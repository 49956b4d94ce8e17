import { defineMechanism, stateless, type Auction } from '../../sdk/index.js';
import { ascendingValues, crossingOrders } from './ranking.js';
import { explainingCalls } from './reasons/call-reasons.js';
import { tradeReductionTerms } from './static-auctions.js';

/** Trade reduction in every period, with no admission price and with losers who stay (the paper's section 2.1). */
export const naiveTradeReduction = defineMechanism({
  name: 'naive-trade-reduction',
  description: 'Trade reduction in every period, with no admission price. Losers stay.',
  guarantee: 'Truthful within one period only: arriving late or overbidding can pay.',
  create(context) {
    const { lottery } = context;
    const auction: Auction = stateless(({ book, period }) => {
      const { bids, asks } = crossingOrders(book, lottery, period);
      const terms = tradeReductionTerms(ascendingValues(bids), ascendingValues(asks));
      if (!terms) return { matches: [] };
      const { trades, buyerPrice, sellerPrice } = terms;
      return {
        matches: bids
          .slice(0, trades)
          .map((buyer, rank) => ({ buyer, seller: asks[rank], buyerPrice, sellerPrice })),
      };
    });
    return explainingCalls(auction, context, { reduces: true });
  },
});
