const AGENT = `import { defineAgent, everyPeriod } from 'chainmarket/sdk';
import { z } from 'zod';

export default defineAgent({
  name: 'my-agent',
  description: 'Asks for a margin, which grows with the time that a trader can wait.',
  params: z.object({
    margin: z.number().min(0).max(1).default(0.02).describe('The margin of the most patient traders.'),
  }),
  // In each period, it sends an order for each of its traders who has just arrived.
  create: ({ params }) =>
    everyPeriod(({ arrivals }, { rules }) =>
      arrivals.map(({ id, side, arrival, departure, value }) => {
        const margin = (params.margin * (departure - arrival + 1)) / (rules.patience + 1);
        return { trader: id, departure, value: value * (side === 'buyer' ? 1 - margin : 1 + margin) };
      }),
    ),
});
`;

const RULE = `import { defineMatchingRule } from 'chainmarket/sdk';

// A single-period auction. Chain turns it into a dynamic one, called chain-my-rule.
export default defineMatchingRule({
  name: 'my-rule',
  description: "The best bid and the best ask trade, at the runners-up's prices.",
  match({ bids, asks }) {
    // The sort is stable, so ties stay in lottery order.
    const [buyer, nextBid] = [...bids].sort((a, b) => b.value - a.value);
    const [seller, nextAsk] = [...asks].sort((a, b) => a.value - b.value);
    if (!nextBid || !nextAsk || nextBid.value < nextAsk.value) return [];
    return [{ buyer, seller, buyerPrice: nextBid.value, sellerPrice: nextAsk.value }];
  },
  // With fewer than two orders on a side, nobody could trade at any value, so everybody may wait.
  strongNoTrade: ({ bids, asks }) => (bids.length < 2 || asks.length < 2 ? [...bids, ...asks] : []),
});
`;

const TEST = `import { assertAgent, assertMatchingRule } from 'chainmarket/testing';
import { test } from 'vitest';
import agent from './agent.js';
import rule from './rule.js';

const timeout = 60_000;

test('the agent keeps its contract', { timeout }, () => {
  assertAgent(agent);
});

test('the rule keeps its contract', { timeout }, () => {
  assertMatchingRule(rule);
});
`;

const TSCONFIG = `{
  "compilerOptions": {
    "target": "ES2023",
    "module": "Preserve",
    "strict": true,
    "skipLibCheck": true,
    "noEmit": true
  }
}
`;

/** Every file of the starter but its package.json and the package's own archive. */
export const STARTER_FILES: Readonly<Record<string, string>> = {
  'agent.ts': AGENT,
  'rule.ts': RULE,
  'plugins.test.ts': TEST,
  'tsconfig.json': TSCONFIG,
  '.gitignore': 'node_modules\n',
};

export const STARTER_SCRIPTS: Readonly<Record<string, string>> = {
  test: 'vitest run',
  check: 'chainmarket check ./agent.ts ./rule.ts',
  tournament:
    'chainmarket tournament --agent ./agent.ts --agent truthful --agent shade ' +
    '--mechanism ./rule.ts --mechanism greedy --size 1000',
};
