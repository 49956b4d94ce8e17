import { z } from 'zod';
import { definePriceRule, forkable, type HistoryUpdate, type Step } from '../../../sdk/index.js';
import { overWindow, windowParam } from '../chain/order-window.js';
import { forkOf } from '../steps.js';
import { postedPrices } from '../posted-prices.js';
import { clearing } from './clearing.js';
import { steady, steadyParams } from './steady.js';

const LEAST_HISTORY = 20;
const SMOOTHING = 1 / 20;
/** After this many periods, smoothing has nothing left to do. */
const SETTLED = 1000;

type Values = readonly number[];

interface State {
  readonly steady: Step<HistoryUpdate, number>;
  readonly clearing: Step<HistoryUpdate, number>;
  readonly window: Step<HistoryUpdate, readonly [bids: Values, asks: Values]>;
  history: number;
  /** The share of recent orders that would accept the clearing price: as last seen, and smoothed. */
  seen: { period: number; share: number; smoothed: number } | undefined;
}

/** How many ascending values pass a test that only the first few can. */
function leading(values: Values, passes: (value: number) => boolean): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(values[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Posts the price of `steady`, or that of `clearing` while few recent orders would accept it. On a real exchange most
 * orders rest far from the price, so that any mean of values misses it; where values drift, `clearing` lags.
 */
export const adaptive = definePriceRule({
  name: 'adaptive',
  description: "One price: steady's, or clearing's where most orders rest far from it, as on an exchange.",
  params: steadyParams.extend({
    window: windowParam(150, 600),
    threshold: z
      .number()
      .min(0)
      .max(1)
      .default(0.35)
      .describe("It posts clearing's price while less than this share of recent orders would accept that."),
  }),
  create: (context) =>
    forkable<State, HistoryUpdate, number>(
      {
        steady: postedPrices(steady, context),
        clearing: postedPrices(clearing, context),
        window: overWindow(context.params.window, (bids, asks) => [bids, asks] as const),
        history: 0,
        seen: undefined,
      },
      (state) => ({
        ...state,
        steady: forkOf(state.steady),
        clearing: forkOf(state.clearing),
        window: forkOf(state.window),
      }),
      (state, update) => {
        const [mean, price, [bids, asks]] = [
          state.steady(update),
          state.clearing(update),
          state.window(update),
        ];
        state.history += update.left.length;
        if (state.history < LEAST_HISTORY) return mean;
        const accepting =
          bids.length - leading(bids, (bid) => bid < price) + leading(asks, (ask) => ask <= price);
        const share = accepting / (bids.length + asks.length);
        const { period } = update;
        const last = state.seen ?? { period, share, smoothed: share };
        let { smoothed } = last;
        // Periods that the engine skips count as well.
        for (let skipped = Math.min(period - last.period - 1, SETTLED); skipped > 0; skipped--)
          smoothed += SMOOTHING * (last.share - smoothed);
        smoothed += SMOOTHING * (share - smoothed);
        state.seen = { period, share, smoothed };
        return smoothed < context.params.threshold ? price : mean;
      },
    ),
});
