import { defineMatchingRule } from '../../../sdk/index.js';
import { withShortcut } from '../chain/shortcut.js';
import { tradeReductionTerms } from '../static-auctions.js';
import { competition } from './competition.js';

const { match, strongNoTrade, outlook, stalls } = competition(tradeReductionTerms);

/** Trade reduction (the paper's section 2.1), with the strong no-trade set of its Example 2 (iii). */
export const tradeReduction = withShortcut(
  defineMatchingRule({
    name: 'trade-reduction',
    description: 'The last efficient pair gives up its trade and sets the prices of the others.',
    match,
    strongNoTrade,
  }),
  outlook,
  stalls,
);
