import { z } from 'zod';
import { definePriceRule } from '../../../sdk/index.js';
import { decayParam, recentMean } from './recent-mean.js';

export const steadyParams = z.object({
  decay: decayParam(0.6),
  clip: z
    .number()
    .positive()
    .max(1e6)
    .default(0.25)
    .meta({
      description: 'A value counts as if it were within a factor of 1 + this of the last price.',
      tune: { min: 0.01, max: 2, scale: 'log' },
    }),
});

/** As `recency`, with each value first held near the last price, so that no order can move the price far. */
export const steady = definePriceRule({
  name: 'steady',
  description: 'One price, a geometric mean of recent orders that no one of them can move far.',
  params: steadyParams,
  create: ({ params: { decay, clip } }) =>
    recentMean(decay, (value, price) =>
      // Nothing is near a price of 0, which would hold for ever.
      price === 0 ? value : Math.min(Math.max(value, price / (1 + clip)), price * (1 + clip)),
    ),
});
