import fc from 'fast-check';
import type { BookOrder, Prior, Side, Trader } from '../../../sdk/index.js';
import type { MarketInput, RoundInput } from './outcome.js';
import type { Stage } from './property.js';

/** The values of one family of inputs. */
interface Values {
  readonly value: fc.Arbitrary<number>;
  readonly prior: Prior;
}

const WHOLE: Values = { value: fc.nat(10), prior: { typical: 5, min: 0, max: 10 } };
const CENTS: Values = {
  value: fc.noBias(fc.integer({ min: 9000, max: 11_000 })).map((cents) => cents / 100),
  prior: { typical: 100, min: 90, max: 110 },
};
/** Values on no grid that a rule might round to. */
const FINE: Values = {
  value: fc.noBias(fc.integer({ min: 630_000_000, max: 770_000_000 })).map((parts) => parts / 7_000_000),
  prior: CENTS.prior,
};
const EXTREME: Values = {
  value: fc
    .tuple(fc.nat(9), fc.constantFrom(0, -9, 15))
    .map(([digit, exponent]) => Number(`${digit}e${exponent}`)),
  prior: { typical: 5, min: 0, max: 9e15 },
};

export const ROUND_PATIENCE = 3;
/** Gaps between arrivals that bring about forty traders a period. */
const CROWDED = [...new Array<number>(39).fill(0), 1];

const sides = fc.constantFrom<Side>('buyer', 'seller');
const seeds = fc.integer({ min: 1, max: 1000 });

/** Who plays a market besides the plugin being checked. */
type MarketPlugins = Pick<MarketInput, 'mechanism' | 'agents'>;

function markets(
  pluginSets: readonly MarketPlugins[],
  { value }: Values,
  gaps: readonly number[],
  most: number,
): fc.Arbitrary<MarketInput> {
  // Each trader keeps its id, and so its lottery draws, while shrinking removes others.
  const number = fc.noShrink(fc.noBias(fc.integer({ min: 1, max: 4 * most })));
  const draft = fc.record({ number, side: sides, gap: fc.constantFrom(...gaps), stay: fc.nat(6), value });
  const drafts = fc.uniqueArray(draft, { selector: ({ number }) => number, maxLength: most, size: 'max' });
  return fc
    .tuple(drafts, fc.constantFrom(...pluginSets), fc.nat(6), seeds)
    .map(([all, plugins, patience, seed]) => {
      let arrival = 1;
      const traders = all.map(({ number, side, gap, stay, value }): Trader => {
        arrival += gap;
        return {
          id: `${side[0]}${number}`,
          side,
          arrival,
          departure: arrival + Math.min(stay, patience),
          value,
        };
      });
      return { kind: 'market', ...plugins, traders, patience, seed };
    });
}

/**
 * Small markets with many ties; long ones like the generator's; extreme values and long gaps; crowds; long
 * histories; fractions of a cent.
 */
export function marketStages(pluginSets: readonly MarketPlugins[]): Stage<MarketInput>[] {
  return [
    { inputs: markets(pluginSets, WHOLE, [0, 0, 1, 2], 16), share: 0.7 },
    { inputs: markets(pluginSets, CENTS, [0, 0, 1], 300), share: 0.05 },
    { inputs: markets(pluginSets, EXTREME, [0, 0, 0, 1, 1, 1000], 16), share: 0.25 },
    { inputs: fc.noBias(markets(pluginSets, CENTS, CROWDED, 200)), share: 0.03 },
    { inputs: fc.noBias(markets(pluginSets, CENTS, [0, 1, 2], 1500)), share: 0.01 },
    { inputs: markets(pluginSets, FINE, [0, 0, 1], 24), share: 0.05 },
  ];
}

function rounds({ value, prior }: Values, most: number, periods = 4): fc.Arbitrary<RoundInput> {
  const active = fc.array(fc.record({ value, departs: fc.constantFrom(false, false, true) }), {
    maxLength: most,
    size: 'max',
  });
  const left = fc.array(fc.record({ value, side: sides, stay: fc.nat(ROUND_PATIENCE) }), { maxLength: 4 });
  const batches = fc.array(left, { minLength: 1, maxLength: periods, size: 'max' });
  return fc.tuple(active, active, batches, seeds).map(([bids, asks, past, seed]) => {
    const period = past.length;
    const orderOn =
      (side: Side) =>
      ({ value, departs }: (typeof bids)[number], place: number): BookOrder => ({
        trader: `${side[0]}${place + 1}`,
        side,
        arrival: period,
        departure: departs ? period : period + 1,
        value,
      });
    let gone = 0;
    const history = past.map((batch, at) =>
      // Nobody can have left before period 1 is cleared.
      (at === 0 ? [] : batch).map(({ side, value, stay }): BookOrder => {
        return { trader: `h${++gone}`, side, arrival: at, departure: at + stay, value };
      }),
    );
    const book = { bids: bids.map(orderOn('buyer')), asks: asks.map(orderOn('seller')) };
    return { kind: 'round', period, ...book, history, prior, seed };
  });
}

/**
 * Three books for each trial. Most are thin, where strong no-trade matters; then deeper ones, extreme values, crowds,
 * long histories and fractions of a cent.
 */
export const roundStages: readonly Stage<RoundInput>[] = [
  { inputs: rounds(WHOLE, 3), share: 2.3 },
  { inputs: rounds(WHOLE, 6), share: 0.4 },
  { inputs: rounds(CENTS, 6), share: 0.2 },
  { inputs: rounds(EXTREME, 4), share: 0.1 },
  { inputs: fc.noBias(rounds(CENTS, 16)), share: 0.05 },
  { inputs: fc.noBias(rounds(WHOLE, 64)), share: 0.02 },
  { inputs: fc.noBias(rounds(WHOLE, 4, 300)), share: 0.03 },
  { inputs: fc.noBias(rounds(FINE, 6)), share: 0.1 },
];
