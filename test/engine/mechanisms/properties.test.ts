import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomLie, truthful, zip } from '../../../agents/index.js';
import { simulate } from '../../../engine/index.js';
import {
  builtIn,
  cases,
  marketsWithLies,
  mechanismNames,
  paramsFor,
  play,
  truthfulMarkets,
} from '../markets.js';

const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

describe.each(mechanismNames)('%s', (name) => {
  test('has no deficit and no short position, and keeps to every order', () => {
    const holds = (market, params) => {
      const { fills, takings } = play(builtIn(name, params), market);
      const orders = Object.fromEntries(
        market.traders.map((trader) => [trader.id, { ...trader, ...market.lies[trader.id] }]),
      );
      const filled = fills.flatMap((fill) => [fill.buyer, fill.seller]);
      expect(new Set(filled).size).toBe(filled.length);
      for (const fill of fills) {
        const [bid, ask] = [orders[fill.buyer], orders[fill.seller]];
        expect([bid.side, ask.side]).toEqual(['buyer', 'seller']);
        const prices = [ask.value, fill.sellerPrice, fill.buyerPrice, bid.value];
        expect(prices).toEqual(prices.toSorted((a, b) => a - b));
        expect(fill.period).toBeGreaterThanOrEqual(Math.max(bid.arrival, ask.arrival));
        expect(fill.period).toBeLessThanOrEqual(Math.min(bid.departure, ask.departure));
      }
      expect(takings).toBeCloseTo(total(fills.map((fill) => fill.buyerPrice - fill.sellerPrice)), 9);
    };
    fc.assert(fc.property(marketsWithLies, paramsFor(name), holds), cases(50));
  });

  test('lets no truthful trader lose, and truthful traders never beat the optimum', () => {
    const holds = (market, params) => {
      const { outcomes, surplus, optimum, takings } = play(builtIn(name, params), market);
      expect(outcomes.filter(({ utility }) => utility < 0)).toEqual([]);
      expect(surplus).toBeLessThanOrEqual(optimum);
      expect(surplus).toBeCloseTo(total(outcomes.map(({ utility }) => utility)) + takings, 9);
    };
    fc.assert(fc.property(truthfulMarkets, paramsFor(name), holds), cases(50));
  });

  test('gives the same result when the rows are shuffled', () => {
    const agents = [truthful, randomLie, { ...zip, training: 1 }];
    const holds = ({ traders, patience, seed }, params, draw) => {
      const market = { mechanism: builtIn(name, params), agents, patience, seed };
      const shuffled = draw(fc.shuffledSubarray, traders, { minLength: traders.length });
      expect(simulate({ ...market, traders: shuffled })).toEqual(simulate({ ...market, traders }));
    };
    fc.assert(fc.property(truthfulMarkets, paramsFor(name), fc.gen(), holds), cases(10));
  });
});
