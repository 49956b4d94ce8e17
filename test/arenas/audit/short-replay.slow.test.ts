import fc from 'fast-check';
import { expect, test } from 'vitest';
import { earliestShill, truthOf } from '../../../arenas/core/lies/lie.js';
import { ShortReplay } from '../../../arenas/core/lies/short-replay.js';
import { claimableStays } from '../../../arenas/audit/search/stays.js';
import { playLie } from '../../../arenas/core/lies/whole-replay.js';
import { mechanisms } from '../../../engine/index.js';
import { populationOf } from '../../../engine/traders/from-list.js';
import { generatePopulation, generatorSettings } from '../../../engine/traders/generator.js';
import { createRandom } from '../../../sdk/index.js';
import { loadMechanism } from '../plugins/load.js';
import { smallMarkets } from './helpers.js';

const SPECS = [
  ...Object.keys(mechanisms),
  'chain-mcafee:variant=lenient',
  'chain-mcafee:settlement=immediate',
  'chain-ewma:variant=strict,clearEvery=3',
  'chain-median:window=3,clearEvery=2',
  'posted-queue:rule=recency',
];

/** Tries random lies of these traders, several each, so that one replay could spoil the next. */
function expectAgreement(market, mayFork, traders, highest) {
  const { population, seed } = market;
  const { patience } = population;
  const random = createRandom(seed);
  const short = new ShortReplay(market, mayFork);
  expect(short.forks).toBe(mayFork);
  const report = ({ id, arrival: earliest, departure: latest }) => {
    const arrival = random.integer(earliest, latest);
    const departure = arrival + random.integer(0, patience);
    return { id, claim: { arrival, departure, value: random.integer(0, highest) } };
  };
  for (const trader of traders) {
    const truth = population.trader(trader);
    const next = trader + 1 < population.size && population.trader(trader + 1);
    const shill = { ...truth, id: 'shill', arrival: earliestShill(truth, patience) };
    short.approach(shill.arrival);
    const casts = [
      [truth],
      [truth, shill],
      ...(next && next.arrival <= truth.departure ? [[truth, next]] : []),
    ];
    for (const cast of casts) {
      const replay = short.replayOf(cast.map(({ id }) => id));
      for (let attempt = cast.length; attempt < 3; attempt++) {
        const lie = cast.map((one) => ({
          ...report(one),
          shill: one === shill ? random.pick(['buyer', 'seller']) : undefined,
        }));
        const endingOf = playLie(market, lie);
        expect(replay(lie).endings).toEqual(cast.map(({ id }) => endingOf(id)));
      }
    }
  }
}

test.each(SPECS)('a short replay ends as the whole one does under %s', async (spec) => {
  const mechanism = await loadMechanism(spec);
  fc.assert(
    fc.property(smallMarkets, fc.boolean(), ({ traders, patience, seed }, mayFork) => {
      const population = populationOf(traders, { patience });
      expectAgreement({ mechanism, population, seed }, mayFork, traders.keys(), 13);
    }),
    { seed: 1, numRuns: 15 },
  );
  const population = generatePopulation(generatorSettings({ size: 150, interarrival: 0.3 }), 5);
  expectAgreement({ mechanism, population, seed: 5 }, true, [3, 90, 91, 200, 250, 299], 200);
});

test('a short replay does a small share of the work of one from the opening', async () => {
  const population = generatePopulation(generatorSettings({ size: 1000 }), 1);
  const market = { mechanism: await loadMechanism('chain-mcafee'), population, seed: 1 };
  const [forked, fromOpening] = [true, false].map((mayFork) => {
    const short = new ShortReplay(market, mayFork);
    const trader = population.trader(1000);
    short.approach(trader.arrival);
    const before = short.work;
    short.replayOf([trader.id])([truthOf(trader)]);
    return short.work - before;
  });
  expect(forked).toBeLessThan(fromOpening / 20);
});

test('the stays tried are every later arrival with every departure up to the patience, once each', () => {
  fc.assert(
    fc.property(fc.nat(14), fc.nat(14), (one, other) => {
      const [stay, patience] = [Math.min(one, other), Math.max(one, other)];
      const expected = [];
      for (let arrival = 7; arrival <= 7 + stay; arrival++) {
        for (let length = 0; length <= patience; length++)
          expected.push({ arrival, departure: arrival + length });
      }
      const tried = [...claimableStays({ arrival: 7, departure: 7 + stay }, patience)];
      expect(tried.sort((a, b) => a.arrival - b.arrival || a.departure - b.departure)).toEqual(expected);
    }),
    { seed: 1 },
  );
});
