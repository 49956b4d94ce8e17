import { defineMatchingRule, definePriceRule, forkable } from '../../../sdk/index.js';
import { withShortcut } from '../chain/shortcut.js';
import { postedPrices, priceParams } from '../posted-prices.js';
import { outlookAtPrice, pairWilling } from './match-at-price.js';

const meanOfHistory = definePriceRule({
  name: 'mean',
  create: ({ decimals }) =>
    forkable(
      { sum: 0, lost: 0, count: 0 },
      (seen) => ({ ...seen }),
      (seen, { left }) => {
        for (const { value } of left) {
          const sum = seen.sum + value;
          // A long sum of decimals loses more than rounding the price could restore.
          if (decimals) seen.lost += Math.min(seen.sum, value) - (sum - Math.max(seen.sum, value));
          seen.sum = sum;
        }
        seen.count += left.length;
        return seen.count > 0 ? (seen.sum + seen.lost) / seen.count : undefined;
      },
    ),
});

/** The paper's SimpleMatch (section 3.1): willing orders trade at the mean of history, and no loser waits. */
export const simpleMatch = withShortcut(
  defineMatchingRule({
    name: 'simple-match',
    description: 'Willing orders trade at the mean of all past orders. No loser waits.',
    params: priceParams,
    remember: (context) => postedPrices(meanOfHistory, context),
    match: pairWilling,
  }),
  (round, side, departs) => {
    const outlook = outlookAtPrice(round, side, departs);
    return outlook && { ...outlook, waitsFrom: Infinity };
  },
);
