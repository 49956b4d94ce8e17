import { z } from 'zod';
import { definePriceRule } from '../../../sdk/index.js';
import { decayParam, recentMean } from './recent-mean.js';

/** The geometric mean of the positive values in history, each weighted by `decay` to the power of its age. */
export const recency = definePriceRule({
  name: 'recency',
  description: 'One price, a geometric mean of past orders that favours those that arrived last.',
  params: z.object({ decay: decayParam(0.5) }),
  create: ({ params }) => recentMean(params.decay, (value) => value),
});
