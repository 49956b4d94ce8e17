import { expect, test } from 'vitest';
import { check } from '../../../arenas/node/index.js';
import { defineMatchingRule } from '../../../sdk/index.js';

test.each([9, 30])('check finds a rule that breaks only with %i orders a side', async (crowd) => {
  const crowded = defineMatchingRule({
    name: 'crowded',
    match({ bids, asks }) {
      const [buyer, seller] = [bids[0], asks[0]];
      if (Math.min(bids.length, asks.length) < crowd || buyer.value < seller.value) return [];
      return [{ buyer, seller, buyerPrice: buyer.value, sellerPrice: seller.value }];
    },
  });
  const { results } = await check({ mechanisms: [crowded] });
  expect(results[0].checks.filter(({ status }) => status === 'failed')).toMatchObject([
    { name: 'critical-prices' },
  ]);
});
