import { defineMatchingRule, forkable, type BookOrder, type HistoryUpdate } from '../../../sdk/index.js';
import { withShortcut } from '../chain/shortcut.js';
import { ascendingValues } from '../ranking.js';
import { mcafeeTerms } from '../static-auctions.js';
import { competition, type PastValues } from './competition.js';

const { match, strongNoTrade, outlook, stalls } = competition(mcafeeTerms);

function unexpiredValues(history: { orders: BookOrder[] }, { period, left }: HistoryUpdate): PastValues {
  history.orders = [...history.orders, ...left].filter(({ departure }) => departure >= period);
  return {
    bids: ascendingValues(history.orders.filter(({ side }) => side === 'buyer')),
    asks: ascendingValues(history.orders.filter(({ side }) => side === 'seller')),
  };
}

/** McAfee's auction among the active orders and every past one that has not yet expired (section 4.2). */
export const activeMcafee = withShortcut(
  defineMatchingRule({
    name: 'active-mcafee',
    description: "McAfee's auction, with past orders that have not yet expired helping to set the price.",
    remember: () => forkable({ orders: [] }, (history) => ({ ...history }), unexpiredValues),
    match,
    strongNoTrade,
  }),
  outlook,
  stalls,
);
