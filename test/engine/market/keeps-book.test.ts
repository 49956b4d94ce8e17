import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { truthful } from '../../../agents/index.js';
import { ShortReplay } from '../../../arenas/core/lies/short-replay.js';
import { configure, generateTraders, mechanisms } from '../../../engine/index.js';
import { playTruthfully, populationOf, traderOutcomes } from '../../../engine/internal.js';
import { defineMechanism, forkable } from '../../../sdk/index.js';
import { buyer, cases, longStays, marketsWithLies, play, seller } from '../markets.js';

const withoutBus = (plugin, { traders, patience, seed = 1 }) => [
  ...traderOutcomes(
    playTruthfully({
      mechanism: configure(plugin),
      population: populationOf(traders, { patience }),
      seed,
      label: truthful.name,
    }),
  ),
];
const overBus = (plugin, market) => play(plugin, market).outcomes;

// The generated market is long enough for the book to be swept several times.
const long = { traders: generateTraders({ size: 700, interarrival: 0.2 }, 3), patience: 6 };
const markets = fc.oneof({ weight: 6, arbitrary: marketsWithLies }, longStays);

describe.each([
  ['over the bus', overBus],
  ['in a truthful market', withoutBus],
])('with keepsBook, %s,', (_, outcomesOf) => {
  test.each(['greedy', 'chain-mcafee', 'dealer-queue'])(
    '%s gets the listed book, whether it reads it at once, from a copy or later',
    (name) => {
      const recordOf = (market, keepsBook) => {
        const reads = [];
        const create = (context) => {
          const auction = mechanisms[name].create(context);
          return (shown) => {
            const copy = shown.period % 3 === 0 ? { ...shown } : shown;
            reads.push(copy);
            return auction(copy);
          };
        };
        const outcomes = outcomesOf(defineMechanism({ ...mechanisms[name], keepsBook, create }), market);
        return { outcomes, books: reads.map(({ book }) => book.map(({ trader }) => trader).join()) };
      };
      fc.assert(
        fc.property(markets, (market) => {
          expect(recordOf(market, true)).toEqual(recordOf(market, false));
        }),
        { ...cases(40), examples: [[long]] },
      );
    },
  );

  test.each([
    [{ 1: (bid) => [bid, bid] }, /used the order of b twice/],
    [{ 1: (bid) => [bid], 2: (bid) => [bid] }, /order of b that was already filled/],
    [{ 2: (bid) => [bid], 3: (bid) => [bid] }, /used the order of b after its departure in period 2/],
    [{ 3: (bid) => [bid] }, /used the order of b after its departure in period 2/],
    [{ 1: (bid) => [{ ...bid }] }, /not an order/],
  ])('a mechanism is still checked: %#', (refusals, message) => {
    const create = () => {
      let bid;
      return ({ period, arrivals }) => {
        bid ??= arrivals[0];
        return { matches: [], refused: refusals[period]?.(bid) };
      };
    };
    const pair = { traders: [buyer('b', 1, 2, 9), seller('s', 1, 3, 1)], patience: 2 };
    expect(() => outcomesOf(defineMechanism({ name: 'bad', keepsBook: true, create }), pair)).toThrow(
      message,
    );
  });
});

test('a wrapper of continuous inherits keepsBook, and finds the book in a copy of the period', () => {
  const books = [];
  const create = (context) => {
    const auction = mechanisms.continuous.create(context);
    return (shown) => (books.push({ ...shown }.book.map(({ trader }) => trader)), auction(shown));
  };
  play(defineMechanism({ ...mechanisms.continuous, create }), {
    traders: [buyer('b', 1, 2, 9), seller('s', 2, 2, 1)],
  });
  expect(books.slice(0, 2)).toEqual([['b'], ['b', 's']]);
});

test.each(['chain-mcafee', 'continuous'])('a wrapper of %s may assign to the book', (name) => {
  const seen = [];
  const create = () => (period) => {
    period.book = period.book.filter(({ side }) => side === 'buyer');
    seen.push({ ...period }.book.map(({ trader }) => trader));
    return { matches: [] };
  };
  play(defineMechanism({ ...mechanisms[name], create }), {
    traders: [buyer('b', 1, 1, 10), seller('s', 1, 1, 4)],
  });
  expect(seen[0]).toEqual(['b']);
});

test("the audit's forks of a user's mechanism with keepsBook end each lie as the listed book does", () => {
  // It refuses the oldest order of a crowded book, which it reads only in even periods.
  const create = () =>
    forkable(
      {},
      (state) => state,
      (_, shown) => ({
        matches: [],
        refused: shown.period % 2 === 0 && shown.book.length > 2 ? [shown.book[0]] : [],
      }),
    );
  let refusals = 0;
  fc.assert(
    fc.property(marketsWithLies, ({ traders, patience, lies, seed }) => {
      const population = populationOf(traders, { patience });
      const tracesOf = (keepsBook) => {
        const mechanism = configure(defineMechanism({ name: 'own', keepsBook, create }));
        const replay = new ShortReplay({ mechanism, population, seed }, keepsBook);
        expect(replay.forks).toBe(keepsBook);
        return Object.entries(lies).map(([id, claim]) => replay.replayOf([id])([{ id, claim }]));
      };
      const listed = tracesOf(false);
      refusals += listed.filter(({ endings }) => endings[0].status === 'refused').length;
      expect(tracesOf(true)).toEqual(listed);
    }),
    cases(60),
  );
  expect(refusals).toBeGreaterThan(10);
});
