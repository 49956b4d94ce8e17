import { z } from 'zod';
import { definePriceRule, stateless } from '../../../../sdk/index.js';

/** One given price for every period (the paper's section 4.1). */
export const fixed = definePriceRule({
  name: 'fixed',
  description: 'One price that never moves.',
  adaptive: false,
  params: z.object({
    price: z.number().min(0).optional().describe("The price. The default is the prior's typical value."),
  }),
  create: ({ params, prior }) => stateless(() => params.price ?? prior.typical),
});
