import {
  defineMatchingRule,
  type Match,
  type MatchingRule,
  type ParamsSchema,
  type PriceRule,
  type Quote,
  type Round,
} from '../../../sdk/index.js';
import { paramsWithRule, postedPrices } from '../posted-prices.js';
import { ascendingValues, sortBy } from '../ranking.js';
import { byRank, withReasons, type RuleReasons } from '../reasons/rule-reasons.js';
import { guidedTerms } from '../static-auctions.js';

const reasons: RuleReasons<number> = {
  price: 'guide price',
  causes: (round, critical) =>
    byRank(round, { bids: [], asks: [] }, (bids, asks) => guidedTerms(bids, asks, round.memory), critical),
};

const match = withReasons(({ bids, asks, memory: guide }: Round<unknown, number>): Match<Quote>[] => {
  const terms = guidedTerms(ascendingValues(bids), ascendingValues(asks), guide);
  if (!terms) return [];
  const { trades, buyerPrice, sellerPrice } = terms;
  // The sort is stable, so ties stay in lottery order.
  const buyers = sortBy([...bids], (a, b) => b.value - a.value).slice(0, trades);
  const sellers = sortBy([...asks], (a, b) => a.value - b.value);
  return buyers.map((buyer, at) => ({ buyer, seller: sellers[at], buyerPrice, sellerPrice }));
}, reasons);

/**
 * McAfee's auction, with this rule's price in place of the midpoint, as the paper's conclusion suggests. Give it to
 * {@link chain}. No loser waits past a clearing, so `clearEvery` should be near the maximal patience plus 1.
 */
export function guidedMcafee(rule: PriceRule): MatchingRule<ParamsSchema, number> {
  return defineMatchingRule({
    name: 'guided-mcafee',
    description:
      "McAfee's auction, guided by a price rule. It needs a clearEvery near the maximal patience plus 1.",
    params: paramsWithRule(rule),
    remember: (context) => postedPrices(rule, context),
    match,
  });
}
