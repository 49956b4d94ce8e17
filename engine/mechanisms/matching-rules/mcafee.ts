import { defineMatchingRule } from '../../../sdk/index.js';
import { withShortcut } from '../chain/shortcut.js';
import { mcafeeTerms } from '../static-auctions.js';
import { competition } from './competition.js';

const { match, strongNoTrade, outlook, stalls } = competition(mcafeeTerms);

/** McAfee's double auction among the active orders (the paper's section 4.2). */
export const mcafee = withShortcut(
  defineMatchingRule({
    name: 'mcafee',
    description: "McAfee's auction among the active orders, whenever there are two on each side.",
    match,
    strongNoTrade,
  }),
  outlook,
  stalls,
);
