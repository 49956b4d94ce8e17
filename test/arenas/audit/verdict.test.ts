import fc from 'fast-check';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bestMargins } from '../../../arenas/audit/hindsight/likeliest.js';
import { audit } from '../../../arenas/node/index.js';
import { affordableTrials } from '../../../arenas/audit/cost.js';
import { largerMarket } from '../../../arenas/audit/random-markets.js';
import { foundLie } from '../../../arenas/audit/searches.js';
import { summarizeAudit } from '../../../arenas/audit/summary/summary.js';
import { proportion } from '../../../arenas/core/statistics.js';
import { populationOf } from '../../../engine/traders/from-list.js';
import { folderWith } from '../../e2e/cli.js';
import { buyer, NO_QUORUM, searchesOf, seller, smallMarkets } from './helpers.js';

const codesOf = ({ notices }) => notices.map(({ code }) => code);

/** Many orders that rest far from each other, and then these traders, 1,000 periods on. */
const thin = (traders) => [
  ...Array.from({ length: 300 }, (_, at) => [
    buyer(`b${at}`, at + 1, at + 1, 1),
    seller(`s${at}`, at + 1, at + 1, 50),
  ]).flat(),
  ...traders.map((one) => ({ ...one, arrival: one.arrival + 1000, departure: one.departure + 1000 })),
];

describe('in a thin market, the targeted search finds the gain of one who', () => {
  test.each([
    ['traded', 'greedy', [buyer('A', 1, 1, 30), seller('X', 1, 1, 20)], 5],
    ['met a partner, and did not trade', 'chain-mcafee', NO_QUORUM, 5],
  ])('%s', async (_who, mechanism, traders, gain) => {
    const result = await searchesOf({ mechanism, traders: thin(traders), sample: 5, examples: 1 });
    expect(result.hindsight).toMatchObject({ traders: 5, traded: 0, profitable: 0 });
    expect(result.targeted).toMatchObject({ maxGain: gain, profitableShare: null, examples: { length: 1 } });
    expect(result.targeted.findings[0]).toMatchObject({
      trader: { id: 'A' },
      gainShare: gain / traders[0].value,
    });
    expect(foundLie(result, 'hindsight')).toBe(true);
    expect(summarizeAudit(result).answer).toMatch(
      /targeted could have gained by a lie, by up to 5 \(\d+% of/,
    );
    expect(result.notices).toEqual([]);
  });
});

test('the targeted search takes the first and the last of each side to trade', async () => {
  const traders = Array.from({ length: 100 }, (_, at) => [
    buyer(`b${at}`, at + 1, at + 1, 30),
    seller(`s${at}`, at + 1, at + 1, 20),
  ]).flat();
  const { targeted } = await searchesOf({ mechanism: 'greedy', traders, sample: 4 });
  expect(targeted.findings.map(({ trader }) => trader.id).sort()).toEqual(['b0', 'b99', 's0', 's99']);
});

test('copies of one market are told once', async () => {
  const traders = Array.from({ length: 8 }, (_, at) =>
    NO_QUORUM.map((one) => ({
      ...one,
      id: one.id + at,
      arrival: one.arrival + 9 * at,
      departure: one.departure + 9 * at,
    })),
  );
  const { hindsight, targeted } = await searchesOf({ traders: traders.flat(), sample: 20, examples: 3 });
  expect(Math.min(hindsight.profitable, targeted.profitable)).toBeGreaterThan(1);
  const liars = [...hindsight.examples, ...targeted.examples].map(({ trader }) => trader.id[0]);
  expect(liars).toEqual(['A', 'X']);
});

test('the larger markets of a search follow a given prior', () => {
  const prior = { typical: 2000, min: 500, max: 5000 };
  for (const turn of [0, 1, 2, 3, 4]) {
    const { population } = largerMarket({ source: 'search', markets: 15, prior }, turn, turn);
    expect([population.prior, Math.min(...population.values), Math.max(...population.values)]).toEqual([
      prior,
      500,
      5000,
    ]);
  }
});

test('there is no targeted search when everybody was searched', async () => {
  const { hindsight, targeted, shill, pair } = await searchesOf({
    mechanism: 'greedy',
    traders: [buyer('A', 1, 1, 9), buyer('B', 5, 5, 1), seller('X', 1, 1, 3), seller('Y', 5, 5, 8)],
  });
  expect([targeted, shill, pair]).toEqual([null, null, null]);
  expect(hindsight.profitableShare).toEqual({ mean: 0.5, low: 0.5, high: 0.5 });
});

test("each trader's best margin is that of a comparison with everybody", () => {
  fc.assert(
    fc.property(smallMarkets, fc.nat(3), ({ traders, patience }, overstay) => {
      const population = populationOf(traders, { patience });
      const expected = population.traders().map((one) => {
        const margins = traders
          .filter((other) => other.side !== one.side)
          .filter((other) => other.departure >= one.arrival && other.arrival <= one.departure + overstay)
          .map((other) => (one.side === 'buyer' ? [one.value, other.value] : [other.value, one.value]))
          .map(([bid, ask]) => (bid - ask) / (Math.max(bid, ask) || 1));
        return Math.max(...margins);
      });
      expect([...bestMargins(population, overstay)]).toEqual(expected);
    }),
    { seed: 1 },
  );
});

describe('the share who could gain', () => {
  test('has an interval at whose ends each binomial tail holds 2.5%', () => {
    const { low, high } = proportion(1, 20);
    expect(1 - (1 - low) ** 20).toBeCloseTo(0.025, 6);
    expect((1 - high) ** 20 + 20 * high * (1 - high) ** 19).toBeCloseTo(0.025, 6);
    expect(proportion(0, 500)).toEqual({ mean: 0, low: 0, high: expect.closeTo(1 - 0.025 ** (1 / 500), 6) });
  });

  test('is not shown as 0 when somebody could gain', async () => {
    const result = await searchesOf({
      mechanism: 'greedy',
      size: 20,
      patience: 0,
      interarrival: 0.1,
      sample: 10,
    });
    const hindsight = { ...result.hindsight, profitableShare: proportion(2, 500) };
    expect(JSON.stringify(summarizeAudit({ ...result, hindsight }))).toContain('for 0.048% to 1.4% of all');
  });

  test('is estimated by the sample', async () => {
    const market = { mechanism: 'greedy', size: 100, patience: 0, interarrival: 0.2 };
    const [all, some] = await Promise.all([200, 60].map((sample) => searchesOf({ ...market, sample })));
    const { low, high } = some.hindsight.profitableShare;
    expect(all.hindsight.profitable / 200).toSatisfy(
      (share) => low < share && share < high && high - low < 0.3,
    );
  });
});

describe('a search that finds nothing', () => {
  test.each([
    ['nobody', []],
    ['one pair among hundreds', [buyer('A', 1, 1, 30), seller('X', 1, 1, 20)]],
  ])('is no test if %s traded', async (_who, traders) => {
    const result = await searchesOf({
      mechanism: 'chain-fixed:price=25',
      traders: thin(traders),
      sample: 50,
    });
    const { answer } = summarizeAudit(result);
    expect(answer).toContain('not tested');
    expect(answer).not.toContain('none found');
    expect(codesOf(result)).toEqual(['not-tested']);
  });

  test('in a sample says how many traders there are', async () => {
    const result = await searchesOf({
      mechanism: 'posted-queue',
      size: 600,
      patience: 1,
      interarrival: 0.1,
      sample: 10,
    });
    expect(summarizeAudit(result).answer).toMatch(/none found.* There are 1,200 traders in all\.$/);
  });

  test('says how many traded', async () => {
    const result = await searchesOf({ mechanism: 'posted-queue', size: 30, patience: 1, interarrival: 0.1 });
    expect(summarizeAudit(result).answer).toContain(
      `${2 * result.hindsight.trades} of the 60 traders searched traded`,
    );
    expect(result.notices).toEqual([]);
  });
});

test("a memory at the top of a mechanism's file is not taken for truthfulness", async () => {
  const folder = folderWith({
    'sticky.ts': `
      import { defineMechanism } from 'chainmarket/sdk';
      let price;
      export default defineMechanism({
        name: 'sticky',
        create: () => ({ book: [buyer, seller] }) => {
          if (!seller) return { matches: [] };
          price ??= (buyer.value + seller.value) / 2;
          const trades = buyer.value >= price && seller.value <= price;
          return { matches: trades ? [{ buyer, seller, buyerPrice: price, sellerPrice: price }] : [] };
        },
      });`,
  });
  const traders = [buyer('A', 1, 1, 30), seller('X', 1, 1, 20)];
  await expect(searchesOf({ mechanism: join(folder, 'sticky.ts'), traders })).rejects.toThrow(
    /keep all state inside create/,
  );
});

describe('the cost of an audit', () => {
  /** The warning, and the stages that began before it. The audit goes no further. */
  async function warningOf(options) {
    const stages = new Set();
    const onLongAudit = (message) => {
      throw new Error(message);
    };
    const onProgress = ({ title }) => stages.add(title);
    const { message } = await audit({ ...options, onLongAudit, onProgress }).catch((error) => error);
    return { message, stages: [...stages] };
  }

  test.each([
    [{ search: 50_000 }, /about \d+ (minute|hour).*lower --search/],
    [{ size: 500, trials: 50_000 }, /lower --trials \((99|100)% of the work\)\.$/],
  ])('is told at the start of %o', async (options, message) => {
    expect(await warningOf(options)).toEqual({
      message: expect.stringMatching(message),
      stages: ['Sizing the search'],
    });
  });

  test('is not told for a short one', async () => {
    expect((await warningOf({ traders: NO_QUORUM })).message).toBeUndefined();
  });

  test('lowers the default number of trials only where stays are long', () => {
    const trialsWith = (patience, wholeWork) =>
      affordableTrials({ trials: 40, agents: new Array(7), market: { patience } }, { wholeWork });
    expect([trialsWith(600, 2e6), trialsWith(600, 1e5), trialsWith(6, 2e7)]).toEqual([9, 40, 40]);
  });
});
