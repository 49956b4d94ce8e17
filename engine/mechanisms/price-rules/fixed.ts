import { z } from 'zod';
import { definePriceRule, stateless } from '../../../sdk/index.js';
import { PRICE_RANGE } from '../posted-prices.js';

/** One given price for every period (the paper's section 4.1). */
export const fixed = definePriceRule({
  name: 'fixed',
  description: 'One price that never moves.',
  adaptive: false,
  params: z.object({
    price: z
      .number()
      .min(0)
      .optional()
      .meta({ description: "The price. The default is the prior's typical value.", tune: PRICE_RANGE }),
  }),
  create: ({ params, prior }) => stateless(() => params.price ?? prior.typical),
});
