import { z } from 'zod';
import { defineAgent } from '../sdk/index.js';
import { watchBestOrders } from './best-orders.js';
import { activityParam, priceParam, quoteEachPeriod } from './quoting.js';

/**
 * The shaver of Cliff's Bristol Stock Exchange. It improves on its side's best order by a tick, even if that is its own,
 * but never passes its trader's value. With no order to improve on, it opens at the floor or the ceiling.
 *
 * A sealed market shows no order that is still standing, and takes no second one, so there it sends the true value.
 */
export const shaver = defineAgent({
  name: 'shaver',
  description: "Improves on its side's best order by a tick, up to its trader's value.",
  needs: 'open',
  params: z.object({
    tick: priceParam.default(1).describe('The amount by which it improves on the best order.'),
    floor: priceParam.default(0).describe('Its bid when there is no other.'),
    ceiling: priceParam
      .optional()
      .describe("Its ask when there is no other. The default is twice the seller's cost."),
    activity: activityParam,
  }),
  create:
    ({ params: { tick, floor, ceiling, activity }, random }) =>
    (market) => {
      const bestOf = watchBestOrders(market);
      return quoteEachPeriod(market, { activity, random }, ({ side, value }) => {
        if (market.rules.visibility === 'sealed') return value;
        const best = bestOf(side);
        if (side === 'buyer') return Math.min(value, Number.isNaN(best) ? floor : best + tick);
        return Math.max(value, Number.isNaN(best) ? (ceiling ?? 2 * value) : best - tick);
      });
    },
});
