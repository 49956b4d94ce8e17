import { describe, expect, test } from 'vitest';
import { audit } from '../../../arenas/node/index.js';
import { priceRules } from '../../../engine/index.js';
import { queueAuction } from '../../../engine/mechanisms/queue/queue-auction.js';
import { defineMechanism, forkable } from '../../../sdk/index.js';

const codesOf = ({ notices }) => notices.map(({ code }) => code);

describe('the audit', () => {
  const SEARCH = { search: 40, trials: 1, examples: 0, agents: ['delay'] };

  /** It tests its cash against what this seller would get, which an earlier departure can lower. */
  const careless = defineMechanism({
    name: 'careless',
    settlement: 'delayed',
    capital: () => 100,
    create: (context) =>
      queueAuction(priceRules.ewma, { ...context, params: { smoothing: 0.5 } }, () =>
        forkable({ stock: 0, cash: 100 }, structuredClone, (account, { matches, unmatched, priceOf }) => {
          for (const { buyerPrice, sellerPrice } of matches) account.cash += buyerPrice - sellerPrice;
          const trades = [];
          for (const order of unmatched) {
            const [price, sign] = [priceOf(order), order.side === 'buyer' ? 1 : -1];
            if (account.stock - sign < 0 || account.cash + sign * price < 0) break;
            account.stock -= sign;
            account.cash += sign * price;
            trades.push({ order, price });
          }
          return trades;
        }),
      ),
  });

  test("catches a dealer that tests its cash against the seller's own price", async () => {
    const { hindsight } = await audit({ ...SEARCH, mechanism: careless, examples: 1 });
    expect(hindsight.profitable).toBeGreaterThan(0);
    expect(hindsight.examples[0].trader.side).toBe('seller');
  });

  test('finds nothing under the built-in one, with the same prices and money', async () => {
    const result = await audit({
      ...SEARCH,
      mechanism: 'dealer-queue:rule=ewma,smoothing=0.5,capital=100,capacity=1',
    });
    expect(result.hindsight.profitable).toBe(0);
    expect(codesOf(result)).not.toContain('not-tested');
  });
});
