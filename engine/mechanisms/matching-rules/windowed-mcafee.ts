import { z } from 'zod';
import { defineMatchingRule } from '../../../sdk/index.js';
import { overWindow, windowParam } from '../chain/order-window.js';
import { withShortcut } from '../chain/shortcut.js';
import { mcafeeTerms } from '../static-auctions.js';
import { competition, type PastValues } from './competition.js';

const { match, strongNoTrade, outlook, stalls } = competition(mcafeeTerms);

/** McAfee's auction among the active orders and the latest past ones (the paper's section 4.2). */
export const windowedMcafee = withShortcut(
  defineMatchingRule({
    name: 'windowed-mcafee',
    description: "McAfee's auction, with the latest past orders helping to set the price.",
    params: z.object({ window: windowParam(10, 100) }),
    remember: ({ params }) =>
      overWindow(params.window, (bids, asks): PastValues => ({ bids: bids.slice(), asks: asks.slice() })),
    match,
    strongNoTrade,
  }),
  outlook,
  stalls,
);
