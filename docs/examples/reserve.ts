// A matching rule with a memory. Try: chainmarket run --mechanism ./reserve.ts:clearEvery=3
import { defineMatchingRule, forkable } from 'chainmarket/sdk';

export default defineMatchingRule({
  name: 'reserve',
  description: 'A second-price auction on each side, with the last value to leave the book as the reserve.',
  remember: ({ prior }) =>
    forkable(
      { reserve: prior.typical },
      (state) => ({ ...state }),
      (state, { left }) => (state.reserve = left.at(-1)?.value ?? state.reserve),
    ),
  match({ bids, asks, memory: reserve }) {
    const [buyer, nextBid] = bids.filter(({ value }) => value >= reserve).sort((a, b) => b.value - a.value);
    const [seller, nextAsk] = asks.filter(({ value }) => value <= reserve).sort((a, b) => a.value - b.value);
    if (!buyer || !seller) return [];
    return [{ buyer, seller, buyerPrice: nextBid?.value ?? reserve, sellerPrice: nextAsk?.value ?? reserve }];
  },
});
