import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as agents from '../../agents/index.js';
import { generateTraders, LIMITS, mechanisms } from '../../engine/index.js';
import { play } from './markets.js';

const { bandit, gd, sniper, zic } = agents;
const markets = ['open-outcry', 'greedy', 'continuous', 'chain-mcafee', 'chain-ewma', 'posted-queue'].map(
  (name) => mechanisms[name],
);

const smallMarket = fc.integer({ min: 0, max: 4 }).chain((patience) =>
  fc.record({
    patience: fc.constant(patience),
    seed: fc.nat(),
    mechanism: fc.constantFrom(...markets),
    traders: fc
      .array(
        fc.tuple(
          fc.constantFrom('buyer', 'seller'),
          fc.oneof(
            { weight: 4, arbitrary: fc.integer({ min: 1, max: 12 }) },
            fc.integer({ min: 1000, max: 1003 }),
          ),
          fc.nat(patience),
          fc.oneof(fc.nat(10), fc.constantFrom(0, Number.MIN_VALUE, 1e-9, 1e15, LIMITS.value)),
        ),
        { minLength: 1, maxLength: 40, size: 'max' },
      )
      .map((rows) =>
        rows.map(([side, arrival, stay, value], at) => ({
          id: `t${at}`,
          side,
          arrival,
          departure: arrival + stay,
          value,
        })),
      ),
  }),
);

const forSmallMarkets = (check) => fc.assert(fc.property(smallMarket, check), { seed: 1, numRuns: 60 });

describe.each(Object.values(agents))('$name', (agent) => {
  test('sends an order for every trader, makes no fault, and repeats itself for a seed', () => {
    forSmallMarkets(({ traders, ...options }) => {
      const played = play(agent, traders, options);
      expect(played.agents[0].firstFault).toBeNull();
      expect(played.statuses['no-order']).toBe(0);
      expect(play(agent, traders, options).orders).toEqual(played.orders);
    });
  });
});

test.each([zic, sniper, gd, agents.shaver, agents.zip, agents.zipClassic])(
  '$name claims the true departure, and no price that could make a loss',
  (agent) => {
    forSmallMarkets(({ traders, ...options }) => {
      for (const order of play(agent, traders, options).orders) {
        const { side, value, departure } = traders.find(({ id }) => id === order.trader);
        expect(order.departure).toBe(departure);
        expect(side === 'buyer' ? value - order.value : order.value - value).toBeGreaterThanOrEqual(0);
      }
    });
  },
);

describe.each([zic, sniper, gd, bandit])('$name', (agent) => {
  const traders = generateTraders({ size: 300, patience: 2, volatility: 0.08, spread: 0.5 });

  test.each(markets.slice(0, 2))('trades alike at any scale of values under $name', (mechanism) => {
    const { orders, trades } = play(agent, traders, { mechanism });
    expect(trades).toBeGreaterThan(10);
    // Powers of two scale every number exactly.
    for (const scale of [2 ** -37, 2 ** 43]) {
      const scaled = (item) => ({ ...item, value: item.value * scale });
      expect(play(agent, traders.map(scaled), { mechanism }).orders).toEqual(orders.map(scaled));
    }
  });
});
