import { describe, expect, test } from 'vitest';
import { Evidence, Rewards } from '../../agents/bandit-evidence.js';
import { bandit, truthful } from '../../agents/index.js';
import { configure, generateTraders, mechanisms } from '../../engine/index.js';
import { trainAndPlay } from '../../engine/market/market-spec.js';
import { scoreAgents } from '../../engine/market/score.js';
import { marketsOf, marketOf } from '../../arenas/core/markets/source.js';
import { defineMechanism } from '../../sdk/index.js';
import { buyer, play, seller } from './markets.js';

/** Trains on generated markets beside truthful traders, and tells what the bandit claimed in the scored one. */
async function contest(name, market, seed) {
  const types = new Map();
  const claims = [];
  const played = trainAndPlay({
    markets: marketsOf(marketOf(market), seed),
    mechanism: configure(mechanisms[name]),
    agents: [configure(bandit), configure(truthful)],
    onEvent(event) {
      if (event.type === 'arrival') types.set(event.id, event);
      if (event.type !== 'order' || event.agent !== 'bandit') return;
      const { side, arrival, departure, value } = types.get(event.trader);
      claims.push({
        shaded: side === 'buyer' ? event.value < value : event.value > value,
        honest: event.value === value && event.period === arrival && event.departure === departure,
      });
    },
  });
  const [own, other] = scoreAgents(played);
  const share = (kind) => claims.filter((claim) => claim[kind]).length / claims.length;
  return { shaded: share('shaded'), honest: share('honest'), lead: own.utility / other.utility };
}

async function overSeeds(name, market) {
  const results = await Promise.all([1, 2, 3, 4, 5].map((seed) => contest(name, market, seed)));
  const mean = (field) => results.reduce((sum, result) => sum + result[field], 0) / results.length;
  return { shaded: mean('shaded'), honest: mean('honest'), lead: mean('lead') };
}

describe.each([
  ['calm', { size: 1500 }],
  ['volatile', { size: 3000, patience: 2, volatility: 0.08 }],
])('in %s markets', (_, market) => {
  test('it learns to shade under greedy, and gains by it', async () => {
    const { shaded, lead } = await overSeeds('greedy', market);
    expect(shaded).toBeGreaterThan(0.85);
    expect(lead).toBeGreaterThan(1.05);
  });

  test('it finds nothing better than the truth under posted-queue', async () => {
    expect((await overSeeds('posted-queue', market)).honest).toBeGreaterThan(0.95);
  });
});

describe('under a mechanism that gives a discount for one kind of claim', () => {
  /** Sellers cost nothing and are plentiful. A bid pays 50, or 40 if the mechanism likes its stay. */
  const favouring = (likes) =>
    defineMechanism({
      name: 'favouring',
      create:
        () =>
        ({ book }) => {
          const asks = book.filter(({ side }) => side === 'seller');
          const bids = book.filter(({ side }) => side === 'buyer').slice(0, asks.length);
          const pair = (bid, at) => ({
            buyer: bid,
            seller: asks[at],
            buyerPrice: likes(bid.departure - bid.arrival, bid) ? 40 : 50,
            sellerPrice: 0,
          });
          return { matches: bids.map(pair) };
        },
    });
  // Every buyer arrives in a period divisible by 10, so the mechanism can tell a delay from an early exit.
  const traders = Array.from({ length: 1200 }, (_, at) => {
    const [arrival, stay] = [10 * (1 + Math.floor(at / 6)), at % 2 ? 4 : 2];
    return [
      buyer(`b${at}`, arrival, arrival + stay, 100 + (at % 7)),
      ...[0, 1].map((copy) => seller(`s${at}-${copy}`, arrival, arrival + 6, 0)),
    ];
  }).flat();

  test.each([
    ['a delay', (_, { arrival }) => arrival % 10 === 1, { 2: '1,2', 4: '1,4' }],
    ['the last minute', (stay) => stay === 0, { 2: '2,2', 4: '4,4' }],
    ['an early exit', (stay, { arrival }) => stay % 2 === 1 && stay < 5 && arrival % 10 === 0, { 4: '0,3' }],
    [
      'a lie for each patience',
      (stay, { arrival }) => stay === 3 && arrival % 10 === 0,
      { 2: '0,3', 4: '0,3' },
    ],
  ])('it learns %s', (_, likes, times) => {
    const { orders } = play(bandit, traders, { mechanism: favouring(likes) });
    const types = new Map(traders.map((trader) => [trader.id, trader]));
    for (const [stay, claimed] of Object.entries(times)) {
      const claims = orders.flatMap(({ trader, period, departure }) => {
        const type = types.get(trader);
        const wanted = type.side === 'buyer' && type.departure - type.arrival === Number(stay);
        return wanted ? [`${period - type.arrival},${departure - type.arrival}`] : [];
      });
      expect(new Set(claims)).toEqual(new Set([claimed]));
    }
  });
});

test('with too few traders to learn from, it tells the truth', () => {
  const traders = generateTraders({ size: 5 });
  expect(play(bandit, traders).orders).toEqual(play(truthful, traders).orders);
});

test('evidence compares within groups, so that a rich group with more liars shows no gain', () => {
  const rewards = (...values) => values.reduce((all, value) => (all.add(value), all), new Rewards());
  const evidence = new Evidence();
  evidence.add(rewards(9, 11, 9, 11, 9, 11), rewards(9, 11));
  expect(evidence.error).toBe(Infinity);
  evidence.add(rewards(0, 2), rewards(0, 2, 0, 2, 0, 2));
  expect(evidence.gain).toBeCloseTo(0, 12);
  // Sixteen squared deviations of 1, with 14 degrees of freedom; each group weighs 6 × 2 / 8.
  expect(evidence.error).toBeCloseTo(Math.sqrt(16 / 14 / 3), 12);
});
