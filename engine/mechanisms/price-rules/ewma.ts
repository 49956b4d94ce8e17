import { z } from 'zod';
import { definePriceRule, stateless } from '../../../sdk/index.js';

/** Moves the price toward the mean value of the orders that have just left (the paper's section 4.1). */
export const ewma = definePriceRule({
  name: 'ewma',
  description: 'One price, a moving average of the orders that have left the book.',
  params: z.object({
    smoothing: z
      .number()
      .gt(0)
      .max(1)
      .default(0.05)
      .meta({
        description: 'How far the price moves each time.',
        tune: { min: 0.005, max: 1, scale: 'log' },
      }),
  }),
  create: ({ params: { smoothing } }) =>
    stateless(({ left, lastPrice }) => {
      if (left.length === 0) return undefined;
      // Written so that rounding cannot move the price in a market of equal values.
      let distance = 0;
      for (const { value } of left) distance += value - left[0].value;
      const mean = left[0].value + distance / left.length;
      return mean === lastPrice ? mean : smoothing * mean + (1 - smoothing) * lastPrice;
    }),
});
