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
      const sidesOf = ({ dealer }) => ['buyer', 'seller'].filter((side) => side !== dealer);
      const filled = fills.flatMap((fill) => sidesOf(fill).map((side) => fill[side]));
      expect(new Set(filled).size).toBe(filled.length);
      let [stock, cash] = [0, 0];
      for (const fill of fills) {
        expect(fill.sellerPrice).toBeLessThanOrEqual(fill.buyerPrice);
        for (const side of sidesOf(fill)) {
          const [order, price, sign] = [orders[fill[side]], fill[`${side}Price`], side === 'buyer' ? 1 : -1];
          expect(order.side).toBe(side);
          expect(sign * (order.value - price)).toBeGreaterThanOrEqual(-0);
          expect(fill.period).toBeGreaterThanOrEqual(order.arrival);
          expect(fill.period).toBeLessThanOrEqual(order.departure);
          stock -= sign;
          cash += sign * price;
        }
        expect(stock).toBeGreaterThanOrEqual(0);
        expect(cash + (params.capital ?? 0)).toBeGreaterThan(-1e-9);
      }
      expect(takings).toBeCloseTo(cash, 9);
    };
    fc.assert(fc.property(marketsWithLies, paramsFor(name), holds), cases(50));
  });

  test('lets no truthful trader lose, and truthful traders never beat the optimum without a dealer', () => {
    const holds = (market, params) => {
      const { outcomes, surplus, optimum, takings } = play(builtIn(name, params), market);
      expect(outcomes.filter(({ utility }) => utility < 0)).toEqual([]);
      if (name !== 'dealer-queue') expect(surplus).toBeLessThanOrEqual(optimum);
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
