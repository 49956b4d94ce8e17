import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MarketSearch } from '../../../arenas/audit/search/market-search.js';
import { ShortReplay } from '../../../arenas/core/lies/short-replay.js';
import { PluginError } from '../../../engine/index.js';
import { populationOf } from '../../../engine/traders/from-list.js';
import { defineMechanism, stateless } from '../../../sdk/index.js';
import { loadMechanism } from '../plugins/load.js';
import { buyer, hindsightOf, NO_QUORUM, searchesOf, SECTION_2_1, seller, smallMarkets } from './helpers.js';

/** Under the lenient variant, A pays 4 in place of 8 by arriving in period 2. */
const CHEAPER_LATER = [
  ...[buyer('A', 1, 2, 10), buyer('B', 1, 1, 8), buyer('C', 2, 3, 4)],
  ...[seller('W', 1, 1, 1), seller('X', 1, 1, 2), seller('Y', 2, 3, 1), seller('Z', 2, 3, 2)],
];
const KNOWN = [NO_QUORUM, SECTION_2_1, CHEAPER_LATER];

const findingOf = ({ findings }, id) => findings.find(({ trader }) => trader.id === id);

/** Trades the first bid with the first ask, at a price that follows from the bid. */
const pricedBy = (priceOf) =>
  defineMechanism({
    name: 'odd',
    create: () =>
      stateless(({ book }) => {
        const [bid, ask] = ['buyer', 'seller'].map((side) => book.find((order) => order.side === side));
        const price = bid && ask ? priceOf(bid.value) : NaN;
        const trades = price <= bid?.value && price >= ask?.value;
        return {
          matches: trades ? [{ buyer: bid, seller: ask, buyerPrice: price, sellerPrice: price }] : [],
        };
      }),
  });

describe('known manipulations', () => {
  test("both of the paper's section 2.1", async () => {
    const hindsight = await hindsightOf({
      mechanism: 'naive-trade-reduction',
      traders: SECTION_2_1,
      examples: 3,
    });
    expect(hindsight).toMatchObject({ traders: 9, population: 9, trades: 2, profitable: 2, maxGain: 6 });
    expect(findingOf(hindsight, 'b1')).toMatchObject({
      claim: { arrival: 2, departure: 2, value: 15 },
      truthful: { price: 10 },
      lying: { price: 4 },
    });
    expect(findingOf(hindsight, 'b3')).toMatchObject({ lies: ['overbid'], gain: 1, lying: { price: 3 } });
    expect(hindsight.examples.map(({ lies }) => lies)).toEqual([['delay'], ['overbid']]);
  });

  test.each([
    ['chain-mcafee', NO_QUORUM, 5],
    [
      'chain-ewma:smoothing=0.5,initialPrice=5.5',
      [buyer('A', 1, 2, 4), buyer('B', 1, 1, 1), seller('X', 2, 2, 2)],
      0.75,
    ],
    ['chain-mcafee:variant=lenient', CHEAPER_LATER, 4],
  ])('%s, for every seed', async (mechanism, traders, gain) => {
    for (const seed of [1, 2, 3]) {
      expect(findingOf(await hindsightOf({ mechanism, traders, seed }), 'A').gain).toBeGreaterThanOrEqual(
        gain,
      );
    }
  });

  test('a fixed price, for the seeds that suit it', async () => {
    const traders = [buyer('A', 1, 3, 8), buyer('B', 2, 3, 6), seller('X', 2, 3, 7), seller('Y', 3, 5, 4)];
    const gains = new Set();
    for (let seed = 1; seed <= 20; seed++) {
      const hindsight = await hindsightOf({ mechanism: 'chain-fixed:price=5.5', traders, seed });
      gains.add(findingOf(hindsight, 'A')?.gain ?? 0);
    }
    expect(gains).toEqual(new Set([0, 2.5]));
  });

  test('overstaying, when settlement is immediate', async () => {
    const mechanism = 'chain-mcafee:variant=strict,settlement=immediate';
    const { findings } = await hindsightOf({ mechanism, search: 30 });
    expect(findings.length).toBeGreaterThan(0);
    for (const { lies } of findings) expect(lies).toContain('overstay');
  });
});

test.each([
  'chain-mcafee',
  'chain-ewma:smoothing=0.5',
  'chain-mcafee:variant=lenient',
  'naive-trade-reduction',
  'open-outcry',
])('no claim on a fine grid beats the search under %s', async (spec) => {
  const mechanism = await loadMechanism(spec);
  let profitable = 0;
  fc.assert(
    fc.property(smallMarkets, ({ traders, patience, seed }) => {
      const market = { mechanism, population: populationOf(traders, { patience }), seed };
      const search = new MarketSearch(market, true);
      const grid = new ShortReplay(market, true);
      market.population.traders().forEach((truth, trader) => {
        grid.approach(truth.arrival);
        const play = grid.replayOf([truth.id]);
        const replay = (claim) => play([{ id: truth.id, claim }]).endings[0];
        let best = 0;
        for (let arrival = truth.arrival; arrival <= truth.departure; arrival++) {
          for (let departure = arrival; departure <= arrival + patience; departure++) {
            for (let value = 0; value <= 14; value += 0.25) {
              best = Math.max(best, replay({ arrival, departure, value }).utility - replay(truth).utility);
            }
          }
        }
        if (best > 1e-6) profitable++;
        expect(search.search(trader).best?.gain ?? 0).toBeGreaterThan(best - 1e-6);
      });
    }),
    { seed: 2, numRuns: 25, examples: KNOWN.map((traders) => [{ traders, patience: 1, seed: 1 }]) },
  );
  expect(profitable).toBeGreaterThan(0);
});

test('bisection finds a threshold that no order and no price shows', async () => {
  // A bid below 33.1 does not trade, and only one just above that gets the low price.
  const mechanism = pricedBy((bid) => (bid < 33.1 ? 11 + bid : bid < 33.2 ? 12 : 30));
  const hindsight = await hindsightOf({ mechanism, traders: [buyer('A', 1, 1, 50), seller('X', 1, 1, 10)] });
  expect(findingOf(hindsight, 'A').gain).toBe(18);
});

describe.each([1e-9, 1, 1e15, 1e200])('with values of the order of %d', (unit) => {
  const scaled = (traders) => traders.map((trader) => ({ ...trader, value: trader.value * unit }));

  test('a real gain is found', async () => {
    const { maxGain, examples } = await hindsightOf({ traders: scaled(NO_QUORUM), examples: 1 });
    expect(maxGain / unit).toBeCloseTo(5, 9);
    expect(examples[0].traders.every(({ value }) => Number.isInteger(value) && value <= 20)).toBe(true);
  });

  test('rounding is no gain', async () => {
    const mechanism = pricedBy((bid) => bid + 3.3 * unit - bid);
    const traders = scaled([buyer('A', 1, 1, 7.7), seller('X', 1, 1, 0.1)]);
    expect(await hindsightOf({ mechanism, traders })).toMatchObject({ trades: 1, profitable: 0 });
  });
});

test.each([999_999_999_999, 1e18, 1e99])('a placeholder value of %d hides no price cut', async (value) => {
  const mechanism = defineMechanism({
    name: 'hurry',
    create: () =>
      stateless(({ book: [bid, ask] }) => {
        if (!ask || bid.value < 100 || ask.value > 98) return { matches: [] };
        const buyerPrice = bid.departure === bid.arrival ? 98 : 100;
        return { matches: [{ buyer: bid, seller: ask, buyerPrice, sellerPrice: 98 }] };
      }),
  });
  const traders = [buyer('A', 1, 2, value), seller('X', 1, 2, 80)];
  expect(await hindsightOf({ mechanism, traders, examples: 1 })).toMatchObject({
    maxGain: 2,
    examples: { length: 1 },
  });
});

test('a small spread between large values is no rounding', async () => {
  const traders = [buyer('A', 1, 1, 1e12 + 60), seller('X', 1, 1, 1e12 + 40)];
  expect(await hindsightOf({ mechanism: 'greedy', traders })).toMatchObject({ profitable: 2, maxGain: 10 });
});

test.each([99, 95, 49, 1])('a discount for bids that end in %d cents is found', async (cents) => {
  const mechanism = pricedBy((bid) => (Math.round(100 * bid) % 100 === cents && bid > 100 ? 98 : 100));
  const traders = [buyer('A', 1, 1, 120), seller('X', 1, 1, 80)];
  expect((await hindsightOf({ mechanism, traders })).maxGain).toBe(2);
});

describe("a user's mechanism", () => {
  test('whose shared state hides every gain from short replays is caught by a lie that loses', async () => {
    const mechanism = defineMechanism({
      name: 'cached',
      create() {
        const prices = [];
        return stateless(({ period, book: [bid, ask] }) => {
          if (!ask) return { matches: [] };
          const price = (prices[period] ??= (bid.value + ask.value) / 2);
          const trades = bid.value >= price && ask.value <= price;
          return {
            matches: trades ? [{ buyer: bid, seller: ask, buyerPrice: price, sellerPrice: price }] : [],
          };
        });
      },
    });
    const { hindsight, notices } = await searchesOf({
      mechanism,
      traders: [buyer('A', 1, 1, 10), seller('X', 1, 1, 2)],
    });
    expect(hindsight).toMatchObject({ profitable: 2, maxGain: 4, replay: 'faulty-fork' });
    expect(notices).toMatchObject([{ code: 'faulty-fork' }]);
  });

  test('that a lie breaks is reported with that lie', async () => {
    const mechanism = pricedBy((bid) => {
      if (bid === 0) throw new Error('no free lunch');
      return 5;
    });
    const error = await hindsightOf({ mechanism, traders: NO_QUORUM }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(PluginError);
    expect(error.message).toMatch(/no free lunch.*had [AB] claim periods \d to 2 and a value of 0/);
  });
});

test('a sample has the size that was asked for', async () => {
  const hindsight = await hindsightOf({ size: 200, patience: 1, sample: 37 });
  expect(hindsight).toMatchObject({ traders: 37, population: 400, amongFirst: null, cutShort: 0 });
});
