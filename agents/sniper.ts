import { z } from 'zod';
import { defineAgent, type Fill, type Market, type Side } from '../sdk/index.js';
import { watchBestOrders } from './best-orders.js';
import { activityParam, quoteEachPeriod } from './quoting.js';

/** What Kaplan's rule looks at. A number that is not known is NaN, which fails every comparison. */
interface View {
  /** The best bid and ask that are still standing. */
  readonly bid: number;
  readonly ask: number;
  /** The range of recent trades' prices. */
  readonly lowest: number;
  readonly highest: number;
}

/** Follows an open market, and gives a function that returns its state in this period. */
function watch(market: Market, memory: number): () => View {
  const bestOf = watchBestOrders(market);
  let view: View | undefined;
  const trades: Fill[] = [];
  market.books$.subscribe(() => (view = undefined));
  market.fills$.subscribe((fill) => {
    if (trades.push(fill) > memory) trades.shift();
  });
  const extreme = (pick: (...prices: number[]) => number): number =>
    trades.length > 0 ? pick(...trades.map((fill) => pick(fill.buyerPrice, fill.sellerPrice))) : NaN;
  return () =>
    (view ??= {
      bid: bestOf('buyer'),
      ask: bestOf('seller'),
      lowest: extreme(Math.min),
      highest: extreme(Math.max),
    });
}

const params = z.object({
  spread: z
    .number()
    .min(0)
    .max(1)
    .default(0.1)
    .describe('The widest spread it jumps into, as a share of the ask.'),
  profit: z
    .number()
    .min(0)
    .max(1)
    .default(0.02)
    .describe('The profit it needs to jump into a spread, as a share of the value.'),
  memory: z
    .int()
    .min(1)
    .max(1000)
    .default(10)
    .describe('How many of the latest trades set the range of prices.'),
  activity: activityParam,
});

function isWorthTaking(
  side: Side,
  value: number,
  view: View,
  { spread, profit }: z.output<typeof params>,
): boolean {
  const { bid, ask, lowest, highest } = view;
  const narrow = ask - bid < spread * ask;
  return side === 'buyer'
    ? ask <= lowest || (narrow && value - ask > profit * value && !(ask > highest))
    : bid >= highest || (narrow && bid - value > profit * value && !(bid < lowest));
}

/**
 * Kaplan's sniper (Rust, Miller and Palmer, Journal of Economic Dynamics and Control, 1994) lets others haggle and
 * then takes the trade. A buyer bids the standing ask, if it can afford it, when that ask is as low as any recent
 * price; when the spread is narrow, the profit fair and the ask no higher than every recent price; or when time is
 * running out. A seller does the reverse.
 *
 * The source's previous trading day becomes the latest few trades, and time runs out in the trader's own last
 * period. With nothing to take by then, it sends its true value, in case somebody has just arrived. A sealed
 * market shows no order that is still standing, so there it always waits for that last period.
 */
export const sniper = defineAgent({
  name: 'sniper',
  description: "Kaplan's sniper: waits for a bargain, a narrow spread or its last period.",
  params,
  create:
    ({ params, random }) =>
    (market) => {
      const look = watch(market, params.memory);
      return quoteEachPeriod(market, { activity: params.activity, random }, ({ side, value, departure }) => {
        const view = look();
        const offer = side === 'buyer' ? view.ask : view.bid;
        const affordable = side === 'buyer' ? offer <= value : offer >= value;
        if (market.period === departure) return affordable ? offer : value;
        return affordable && isWorthTaking(side, value, view, params) ? offer : undefined;
      });
    },
});
