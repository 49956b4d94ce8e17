import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { summarizeAudit } from '../../arenas/audit/summary/summary.js';
import { audit, tournament, tune } from '../../arenas/node/index.js';
import { defineAgent, defineMechanism, defineScenario, stateless } from '../../sdk/index.js';
import { z } from 'zod';
import { withSummary } from './tournament/helpers.js';

const claiming = (name, valueOf, params = undefined) =>
  defineAgent({
    name,
    params,
    create: (context) => (market) =>
      market.arrivals$.pipe(
        map((own) => ({ trader: own.id, departure: own.departure, value: valueOf(own, context) })),
      ),
  });

/** One pair a period, with a surplus of 40. */
const pairs = (count, ownerOf) =>
  Array.from({ length: 2 * count }, (_, at) => {
    const [period, side] = [1 + (at >> 1), at % 2 ? 'buyer' : 'seller'];
    const value = side === 'buyer' ? 100 : 60;
    return { id: `t${at}`, side, arrival: period, departure: period, value, owner: ownerOf(side, period) };
  });
const oneSeller = (count) => pairs(count, (side, period) => (side === 'seller' ? 'mill' : `baker${period}`));

/** Each order trades at its own claim, so no trader's utility depends on another's lie. */
const payAsClaimed = defineMechanism({
  name: 'pay-as-claimed',
  create: () =>
    stateless(({ book }) => {
      const [buyer, seller] = ['buyer', 'seller'].map((side) => book.find((order) => order.side === side));
      if (!buyer || !seller || buyer.value < seller.value) return { matches: [] };
      return { matches: [{ buyer, seller, buyerPrice: buyer.value, sellerPrice: seller.value }] };
    }),
});

// Under greedy each of a pair has 20. A bid of 92 gains 4, and an ask of 36 loses 12.
const uneven = claiming('uneven', ({ side }) => (side === 'buyer' ? 92 : 36));
const averageOf = async (options) =>
  (await audit({ owners: true, sample: 1, examples: 0, mechanism: 'greedy', ...options })).average[0];

describe('an owner of half the traders counts for half', () => {
  const options = {
    traders: oneSeller(99),
    owners: true,
    mechanisms: ['greedy'],
    agents: ['truthful', uneven],
  };

  test.each([1, 7])('in a solo tournament of %i trials', async (trials) => {
    // 10 of the 100 owners deviate at once, so 9 bakers meet the mill's lie. Such a pair's lies cancel: it has 40, not 32.
    const { results } = await tournament({ ...options, solo: true, trials });
    expect(results[0].standings).toMatchObject([
      { agent: 'truthful', mean: expect.closeTo(1, 12), harm: 0, traded: 1 },
      { agent: 'uneven', mean: expect.closeTo((90 * 32 + 9 * 40) / (99 * 40), 12), traded: 1 },
    ]);
  });

  test("in an entrant's harm", async () => {
    // In the mill's round, the field's 90 bakers gain 12 each. In the 9 others, the mill loses 4 on each of 10 sales.
    const [, { harm }] = (await tournament({ ...options, solo: true, trials: 3 })).results[0].standings;
    expect(harm).toBeCloseTo(-(90 * 12 - 9 * 10 * 4) / (90 * 20 + 9 * 188 * 20), 12);
  });

  test('head to head, and in evolution', async () => {
    // Half of the owners share an agent, so 49 bakers meet the mill's. An honest pair has 40, and a lying one too.
    const [{ headToHead, evolution }] = (
      await tournament({ ...options, headToHead: true, evolve: true, groups: 2, trials: 2 })
    ).results;
    const scores = [(49 * 40 + 50 * 48) / (99 * 40), (49 * 40 + 50 * 32) / (99 * 40)];
    expect([headToHead.matrix[0][1], headToHead.matrix[1][0]]).toEqual(
      scores.map((one) => expect.closeTo(one, 12)),
    );
    expect(evolution.restPoints).toMatchObject([
      { shares: [1, 0], payoffs: [1, expect.closeTo(scores[1], 12)] },
    ]);
  });

  test('in tuning', async () => {
    const step = z.object({ step: z.number().min(0).max(5).default(2) });
    const stepping = claiming(
      'stepping',
      ({ side, value }, { params }) => value - (side === 'buyer' ? params.step : 0),
      step,
    );
    const { baseline } = await tune({
      traders: oneSeller(40),
      owners: true,
      mechanism: payAsClaimed,
      agents: [stepping],
      trials: 3,
    });
    expect(baseline.mean).toBeCloseTo(2 / 40, 12);
  });

  test.each([99, 1500])("in the audit's average, among %i pairs", async (count) => {
    const options = { traders: oneSeller(count), agents: [uneven], trials: 3 };
    expect((await averageOf({ ...options, alone: true })).gain).toBeCloseTo((4 - 12) / 2 / 20, 9);
    // A few bakers deviate together with the mill.
    expect((await averageOf(options)).gain).toBeCloseTo(-0.2, 1);
  });
});

describe('with owners of very unequal size, the 95% interval holds the exact value', () => {
  // One mill has two thirds of the sellers. Among the buyers, a few owners have a dozen traders, and most have one.
  const traders = pairs(60, (side, period) =>
    side === 'buyer'
      ? `baker${period > 15 ? Math.floor(60 / period) : -period}`
      : `mill${Math.min(period, 20)}`,
  );
  const meanMargin = ({ side, arrival }) =>
    side === 'seller' ? (arrival >= 20 ? 9 : 1) : arrival > 30 ? 0.5 : 4;
  const noisy = claiming(
    'noisy',
    (own, { random }) => own.value + (own.side === 'buyer' ? -2 : 2) * random() * meanMargin(own),
  );
  const exact = traders.reduce((sum, trader) => sum + meanMargin(trader), 0) / (60 * 40);
  const scenario = defineScenario({ name: 'unequal', create: () => traders });

  async function coverage(estimate) {
    let held = 0;
    for (let seed = 1; seed <= 30; seed++) {
      const { low, high } = await estimate(seed);
      expect(high - low).toBeLessThan(3 * exact);
      if (low <= exact && exact <= high) held++;
    }
    return held / 30;
  }

  test('of --solo', async () => {
    const options = {
      scenario,
      solo: true,
      share: 0.03,
      mechanisms: [payAsClaimed],
      agents: [noisy],
      trials: 3,
    };
    expect(
      await coverage(async (seed) => (await tournament({ ...options, seed })).results[0].standings[0]),
    ).toBeGreaterThanOrEqual(0.9);
  });

  test("of the audit's average", async () => {
    const options = { traders, mechanism: payAsClaimed, agents: [noisy], trials: 4 };
    expect(await coverage((seed) => averageOf({ ...options, seed }))).toBeGreaterThanOrEqual(0.9);
  });
});

test.each([
  [() => 'firm', 'acted for all the traders, since they have one owner'],
  [(side) => side, 'acted for 1 of the 2 owners'],
  [(side) => (side === 'seller' ? 'mill' : undefined), 'acted for 1 of the 4 owners and unowned traders'],
])('the text says who was really drawn: %#', async (ownerOf, text) => {
  const options = { traders: pairs(3, ownerOf), owners: true, agents: ['shade'], trials: 2 };
  expect(JSON.stringify((await withSummary({ ...options, solo: true })).summary)).toContain(text);
  expect(JSON.stringify(summarizeAudit(await audit({ ...options, examples: 0 })))).toContain(text);
});
