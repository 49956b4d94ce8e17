import type { Bench } from './bench.js';

export interface Example {
  readonly group: 'Agents' | 'Rules';
  readonly title: string;
  /** What to try first. */
  readonly hint: string;
  readonly bench: Bench;
}

const MY_AGENT = `import { defineAgent } from 'chainmarket/sdk';
import { map } from 'rxjs';

// How far to bid below, or ask above, the true
// value. 0 is truthful. Try 0.03, then Rank.
const margin = 0;

export default defineAgent({
  name: 'my-agent',
  create: () => (market) =>
    // Each arrival becomes one order.
    market.arrivals$.pipe(
      map(({ id, side, departure, value }) => ({
        trader: id,
        departure,
        value:
          side === 'buyer'
            ? value * (1 - margin)
            : value * (1 + margin),
      })),
    ),
});
`;

const FOLLOWER = `import { defineAgent } from 'chainmarket/sdk';
import { map, startWith, withLatestFrom } from 'rxjs';

// Quotes the last price that it has seen,
// unless that would make a loss.
export default defineAgent({
  name: 'follower',
  create: () => (market) => {
    const prices$ = market.fills$.pipe(
      map((fill) => fill.buyerPrice),
      startWith(undefined),
    );
    return market.arrivals$.pipe(
      withLatestFrom(prices$),
      map(([trader, price = trader.value]) => ({
        trader: trader.id,
        departure: trader.departure,
        value:
          trader.side === 'buyer'
            ? Math.min(trader.value, price)
            : Math.max(trader.value, price),
      })),
    );
  },
});
`;

const LATECOMER = `import {
  defineAgent,
  holdUntil,
} from 'chainmarket/sdk';
import { map } from 'rxjs';
import { z } from 'zod';

export default defineAgent({
  name: 'latecomer',
  // Each parameter gets a field below the editor.
  params: z.object({
    wait: z.int().min(0).default(1),
  }),
  create: ({ params }) => (market) =>
    market.arrivals$.pipe(
      holdUntil(market, ({ arrival, departure }) =>
        Math.min(arrival + params.wait, departure),
      ),
      map(({ id, departure, value }) => ({
        trader: id,
        departure,
        value,
      })),
    ),
});
`;

const HAGGLER = `import {
  defineAgent,
  everyPeriod,
  type Trader,
} from 'chainmarket/sdk';

// The margin for each period that is left.
const step = 0.01;

function orderOf(trader: Trader, period: number) {
  const { id, side, departure, value } = trader;
  const margin = step * (departure - period);
  const sign = side === 'buyer' ? -1 : 1;
  return {
    trader: id,
    departure,
    value: value * (1 + sign * margin),
  };
}

export default defineAgent({
  name: 'haggler',
  create() {
    const waiting = new Map<string, Trader>();
    // A plain function in place of streams.
    return everyPeriod((news) => {
      for (const { trader } of news.outcomes)
        waiting.delete(trader);
      for (const trader of news.arrivals)
        waiting.set(trader.id, trader);
      return [...waiting.values()].map((one) =>
        orderOf(one, news.period),
      );
    });
  },
});
`;

const LAST_VALUE = `import {
  definePriceRule,
  stateless,
} from 'chainmarket/sdk';

// A price rule posts one price a period. It
// sees only orders that have left the book.
export default definePriceRule({
  name: 'last-value',
  create: () =>
    // With undefined, the last price stays.
    stateless(({ left }) => left.at(-1)?.value),
});
`;

const SECOND_PRICE = `import { defineMatchingRule } from 'chainmarket/sdk';

// An auction for one period, which Chain makes
// dynamic. The best bid and the best ask trade,
// at the runners-up's prices.
export default defineMatchingRule({
  name: 'second-price',
  match({ bids, asks }) {
    const [buyer, bid] = bids.toSorted(
      (a, b) => b.value - a.value,
    );
    const [seller, ask] = asks.toSorted(
      (a, b) => a.value - b.value,
    );
    if (!bid || !ask) return [];
    if (bid.value < ask.value) return [];
    return [{
      buyer,
      seller,
      buyerPrice: bid.value,
      sellerPrice: ask.value,
    }];
  },
  // With fewer than two orders on a side,
  // nobody could trade, so everybody may wait.
  strongNoTrade: ({ bids, asks }) =>
    bids.length < 2 || asks.length < 2
      ? [...bids, ...asks]
      : [],
});
`;

export const BLANK: Bench = {
  file: 'my-agent.ts',
  code: '',
  params: {},
  mechanism: 'greedy',
  mechanismParams: {},
  opponents: ['truthful'],
  settings: { size: '100' },
};

/** Many traders meet in each period, so that even a cautious mechanism makes enough trades to be tested. */
export const BUSY_MARKET = { size: '300', interarrival: '0.1', patience: '1' };

const rule = (file: string, code: string, settings: Bench['settings']): Bench => ({
  ...BLANK,
  file,
  code,
  mechanism: `./${file}`,
  opponents: ['truthful', 'shade', 'delay'],
  settings,
});

/** By the name under which each is saved. The page opens with the first. */
export const EXAMPLES = new Map<string, Example>(
  (
    [
      {
        group: 'Agents',
        title: 'Your first agent',
        hint: 'Can you beat truthful? Set margin to 0.03 and press Rank. Then try the same under chain-mcafee.',
        bench: { ...BLANK, code: MY_AGENT },
      },
      {
        group: 'Agents',
        title: 'Follow the price',
        hint: 'This agent reads the public trades. Press Rank, then add zip and gd as opponents.',
        bench: { ...BLANK, file: 'follower.ts', code: FOLLOWER, mechanism: 'open-outcry' },
      },
      {
        group: 'Agents',
        title: 'Arrive late',
        hint: 'This agent lies about time, not value. Press Audit to find out whether that pays.',
        bench: { ...BLANK, file: 'latecomer.ts', code: LATECOMER, mechanism: 'chain-mcafee' },
      },
      {
        group: 'Agents',
        title: 'Haggle, period by period',
        hint: 'This agent gives way as time runs out. Only an open market lets it revise its orders. Change step, and press Rank.',
        bench: { ...BLANK, file: 'haggler.ts', code: HAGGLER, mechanism: 'open-outcry' },
      },
      {
        group: 'Rules',
        title: 'A price rule',
        hint: 'Press Audit to look for a lie that pays. Then choose posted-queue, with this file as its rule, and look again.',
        bench: rule('last-value.ts', LAST_VALUE, { size: '200', patience: '2' }),
      },
      {
        group: 'Rules',
        title: 'A matching rule',
        hint: 'Press Audit to look for a lie that pays. Then set variant to strict, and look again.',
        bench: rule('second-price.ts', SECOND_PRICE, BUSY_MARKET),
      },
    ] satisfies Example[]
  ).map((example) => [example.bench.file, example]),
);
