import { z } from 'zod';
import { definePriceRule } from '../../../sdk/index.js';
import { overWindow, windowParam } from '../chain/order-window.js';

/** The value of a given rank, from 1, among two ascending arrays taken together. */
function valueOfRank(one: readonly number[], other: readonly number[], rank: number): number {
  // Finds how many of the `rank` lowest values are in the first array.
  let low = Math.max(0, rank - other.length);
  let high = Math.min(rank, one.length);
  while (low < high) {
    const taken = (low + high) >> 1;
    if (one[taken] < other[rank - taken - 1]) low = taken + 1;
    else high = taken;
  }
  return Math.max(low > 0 ? one[low - 1] : 0, low < rank ? other[rank - low - 1] : 0);
}

/** The median value of the latest past orders (the paper's section 4.1). */
export const median = definePriceRule({
  name: 'median',
  description: 'One price, the median of the latest past orders.',
  params: z.object({ window: windowParam(150, 600) }),
  create: ({ params }) =>
    overWindow(params.window, (bids, asks) => {
      const count = bids.length + asks.length;
      if (count === 0) return undefined;
      return (valueOfRank(bids, asks, (count + 1) >> 1) + valueOfRank(bids, asks, (count >> 1) + 1)) / 2;
    }),
});
