import { z } from 'zod';
import { definePriceRule } from '../../../sdk/index.js';
import { overWindow, windowParam } from '../chain/order-window.js';
import { mcafeeTerms } from '../static-auctions.js';

/** McAfee's price for the latest past orders, or the midpoint if it has two (the paper's section 4.1). */
export const historyMcafee = definePriceRule({
  name: 'history-mcafee',
  description: "One price, which McAfee's auction would have set for the latest past orders.",
  params: z.object({ window: windowParam(150, 600) }),
  create: ({ params }) =>
    overWindow(params.window, (bids, asks) => {
      const terms = mcafeeTerms(bids, asks);
      return terms && (terms.buyerPrice + terms.sellerPrice) / 2;
    }),
});
