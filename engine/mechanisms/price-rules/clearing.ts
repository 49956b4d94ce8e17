import { z } from 'zod';
import { definePriceRule } from '../../../sdk/index.js';
import { overWindow, windowParam } from '../chain/order-window.js';
import { askAt, bidAt, efficientTrades } from '../static-auctions.js';

/** The midpoint of the last pair that would trade among the latest past orders (the paper's section 4.1). */
export const clearing = definePriceRule({
  name: 'clearing',
  description: 'One price, which would have cleared the latest past orders.',
  params: z.object({ window: windowParam(150, 600) }),
  create: ({ params }) =>
    overWindow(params.window, (bids, asks) => {
      const trades = efficientTrades(bids, asks);
      return trades > 0 ? (bidAt(bids, trades) + askAt(asks, trades)) / 2 : undefined;
    }),
});
