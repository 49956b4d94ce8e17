import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { truthful } from '../../../agents/index.js';
import { Coalition } from '../../../arenas/audit/coalition.js';
import { MarketSearch } from '../../../arenas/audit/search/market-search.js';
import { summarizeAudit } from '../../../arenas/audit/summary/summary.js';
import { simulate } from '../../../engine/index.js';
import { populationOf } from '../../../engine/traders/from-list.js';
import { defineMechanism, stateless } from '../../../sdk/index.js';
import { loadMechanism } from '../plugins/load.js';
import { buyer, searchesOf, seller } from './helpers.js';

const findingOf = ({ findings }, id) => findings.find(({ trader }) => trader.id === id);

describe('a shill', () => {
  test('can move a posted price', async () => {
    // W leaves in period 1 and lifts the price from 20 to 30. Beside a 0, their mean of 20 leaves it there.
    const result = await searchesOf({
      mechanism: 'posted-queue:smoothing=0.5',
      traders: [seller('W', 1, 1, 40), buyer('A', 2, 2, 25), seller('X', 2, 2, 5)],
      prior: { typical: 20, min: 0, max: 40 },
      also: ['shill'],
    });
    expect(result.hindsight.profitable).toBe(0);
    expect(findingOf(result.shill, 'A')).toMatchObject({
      gain: 5,
      lies: [],
      shill: { order: { id: 'A-shill', arrival: 1, value: 0 }, ending: { price: null, utility: 0 } },
    });
    expect(summarizeAudit(result).answer).toContain(
      'With a shill, 2 of the 3 traders searched could have gained',
    );
  });

  test("takes an id that is nobody's", async () => {
    const traders = [buyer('A', 1, 1, 10), seller('A-shill', 1, 1, 2)];
    const { shill } = await searchesOf({ mechanism: 'naive-trade-reduction', traders, also: ['shill'] });
    for (const finding of shill.findings) expect(['A', 'A-shill']).not.toContain(finding.shill.order.id);
    expect(shill.reports).toBeGreaterThan(0);
  });

  const none = { status: 'expired', period: 3, price: null, utility: 0 };
  const traded = (price, utility = 0, period = 3) => ({ status: 'traded', period, price, utility });
  test.each([
    ['buys in place of a buyer', 'buyer', none, 'buyer', traded(6), 3, 4],
    ['buys a second item', 'buyer', traded(7, 3), 'buyer', traded(6), 3, -3],
    ['buys for a buyer who has left', 'buyer', none, 'buyer', traded(6), 4, -6],
    ['buys before its owner has come', 'buyer', none, 'buyer', traded(6, 0, 1), 3, -6],
    ['sells for a buyer', 'buyer', traded(7, 3), 'seller', traded(9), 3, -Infinity],
    ['sells in place of a seller', 'seller', none, 'seller', traded(12), 3, 2],
    ['sells a second item', 'seller', traded(12, 2), 'seller', traded(12), 3, -Infinity],
    ['buys for a seller', 'seller', traded(12, 2), 'buyer', traded(1), 3, 1],
  ])('that %s is borne by its owner', (_what, side, own, shill, ending, departure, gain) => {
    const trader = { id: 'A', side, arrival: 2, departure: 3, value: 10 };
    const coalition = new Coalition([{ trader, truthful: none }], 'delayed');
    const lie = [...coalition.truth, { id: 'S', shill, claim: { arrival: 1, departure, value: 9 } }];
    expect(coalition.gain(lie, [own, ending])).toBe(gain);
  });
});

describe('a pair', () => {
  test('gains when a loser lowers the price for a winner', async () => {
    // A pays B's bid of 8, and X gets Y's ask of 3. B can bid as little as 3 and still set the price.
    const traders = [buyer('A', 1, 1, 10), buyer('B', 1, 1, 8), seller('X', 1, 1, 1), seller('Y', 1, 1, 3)];
    const { hindsight, pair } = await searchesOf({
      mechanism: 'chain-trade-reduction',
      traders,
      also: ['pair'],
    });
    expect(hindsight.profitable).toBe(0);
    expect(findingOf(pair, 'B')).toMatchObject({
      gain: 5,
      gainShare: 5 / 18,
      claim: { value: 3 },
      partner: { trader: { id: 'A' }, lies: [], lying: { price: 3 } },
    });
  });

  test('gains by two lies, of which neither does anything alone', async () => {
    const mechanism = defineMechanism({
      name: 'dare',
      create: () =>
        stateless(({ book: [bid, ask] }) => ({
          matches:
            bid?.value > 15 && ask?.value === 0
              ? [{ buyer: bid, seller: ask, buyerPrice: 5, sellerPrice: 5 }]
              : [],
        })),
    });
    const traders = [buyer('A', 1, 1, 10), seller('X', 1, 1, 2)];
    const { hindsight, pair } = await searchesOf({ mechanism, traders, also: ['pair'] });
    expect([hindsight.profitable, pair.profitable, pair.maxGain]).toEqual([0, 2, 8]);
  });

  test.each([
    [[buyer('B', 1, 1, 60), seller('X', 1, 1, 10), seller('Y', 1, 1, 40)], 25],
    [[buyer('B', 1, 1, 60), seller('X', 1, 1, 10), seller('Y', 1, 1, 20)], 25],
    [[buyer('B', 1, 1, 60), seller('X', 1, 1, 0), seller('Y', 1, 1, 0)], 30],
    [[seller('S', 1, 1, 20), buyer('X', 1, 1, 100), buyer('Y', 1, 1, 50)], 40],
  ])('forms a ring: one stands aside, and the other takes the whole surplus (%#)', async (traders, gain) => {
    const { pair } = await searchesOf({ mechanism: 'greedy', traders, also: ['pair'] });
    for (const id of ['X', 'Y']) expect(findingOf(pair, id).gain).toBe(gain);
  });

  test.each(['greedy', 'chain-trade-reduction', 'chain-mcafee'])(
    'gains as much as by any two claims on a grid, in one period of %s',
    async (spec) => {
      const mechanism = await loadMechanism(spec);
      const grid = [0, 1, 2, 3, 4, 5, 12];
      const rows = fc.array(fc.nat(5), { minLength: 3, maxLength: 5 });
      let gainful = 0;
      fc.assert(
        fc.property(fc.noBias(rows), (values) => {
          const traders = values.map((value, at) => (at % 2 ? seller : buyer)(`t${at}`, 1, 1, value));
          const population = populationOf(traders, { patience: 0 });
          const utilities = (claims) => {
            const claimed = traders.map((one) => ({ ...one, value: claims[one.id] ?? one.value }));
            const { outcomes } = simulate({
              traders: claimed,
              mechanism,
              agents: [truthful],
              prior: population.prior,
            });
            return (pair) =>
              pair.reduce((sum, { id, side, value }) => {
                const { price } = outcomes.find((outcome) => outcome.id === id);
                return sum + (price === null ? 0 : side === 'buyer' ? value - price : price - value);
              }, 0);
          };
          const truth = utilities({});
          const [one, ...others] = traders;
          let best = 0;
          for (const other of others) {
            const table = grid.map((a) => grid.map((b) => utilities({ [one.id]: a, [other.id]: b })));
            const pair = [one, other];
            for (const [a, row] of table.entries()) {
              for (const [b, played] of row.entries()) {
                const withTruth = [table[one.value][b], table[a][other.value]];
                const needed = (member, at) =>
                  played([member]) > truth([member]) || played(pair) > withTruth[at](pair);
                if (pair.every(needed)) best = Math.max(best, played(pair) - truth(pair));
              }
            }
          }
          gainful += Number(best > 0);
          const search = new MarketSearch({ mechanism, population, seed: 1 }, true, 'pair');
          expect(search.search(population.indexOf(one.id)).best?.gain ?? 0).toBeGreaterThan(best - 1e-3);
        }),
        { seed: 1, numRuns: 15 },
      );
      expect(gainful).toBeGreaterThan(0);
    },
  );

  test('is not one trader who gains alone, or at the cost of the other', async () => {
    const traders = [buyer('A', 1, 1, 10), seller('X', 1, 1, 2), seller('Y', 1, 1, 50)];
    const { hindsight, pair } = await searchesOf({ mechanism: 'greedy', traders, also: ['pair'] });
    expect([hindsight.profitable, pair.profitable]).toEqual([2, 0]);
  });
});
