import { z } from 'zod';
import { defineAgent } from '../sdk/index.js';
import { activityParam, priceParam, quoteEachPeriod } from './quoting.js';

/** The weight of each new trader in the running mean of values. */
const RECENCY = 0.2;

/**
 * Zero intelligence with a budget constraint (Gode and Sunder, Journal of Political Economy, 1993). A bid is
 * uniform between a floor and the buyer's value, and an ask between the seller's cost and a ceiling.
 *
 * It draws again each period in an open market, and once, on arrival, in a sealed one. The source's ceiling is a
 * fixed 200. Values here have any scale and drift, so the default is twice the recent mean of the agent's own
 * traders' values, or twice the seller's cost if that is more.
 */
export const zic = defineAgent({
  name: 'zic',
  description: 'Zero intelligence: random bids and asks that never make a loss.',
  params: z.object({
    floor: priceParam.default(0).describe('The lowest bid drawn.'),
    ceiling: priceParam
      .optional()
      .describe("The highest ask drawn. The default is twice the recent mean of its own traders' values."),
    activity: activityParam,
  }),
  create:
    ({ params: { floor, ceiling, activity }, random }) =>
    (market) => {
      let mean: number | undefined;
      market.arrivals$.subscribe(({ value }) => {
        mean = mean === undefined ? value : mean + RECENCY * (value - mean);
      });
      return quoteEachPeriod(market, { activity, random }, ({ side, value }) => {
        if (side === 'buyer') return value - random() * Math.max(0, value - floor);
        const highest = ceiling ?? 2 * Math.max(value, mean ?? 0);
        return value + random() * Math.max(0, highest - value);
      });
    },
});
