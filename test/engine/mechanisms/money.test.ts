import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chain, configure, generateTraders, postedQueue, priceRules } from '../../../engine/index.js';
import {
  defineMatchingRule,
  defineMechanism,
  definePriceRule,
  roundPrice,
  stateless,
} from '../../../sdk/index.js';
import {
  builtIn,
  buyer,
  cases,
  contextOf,
  marketsWithLies,
  mechanismNames,
  paramsFor,
  play,
  pricesOf,
  seller,
  truthfulMarkets,
} from '../markets.js';

const mcafeeEuros = [
  buyer('b1', 1, 1, 0.15),
  buyer('b2', 1, 1, 0.1),
  seller('s1', 1, 1, 0.05),
  seller('s2', 1, 1, 0.2),
];
const meanEuros = [
  buyer('b0', 1, 1, 0.1),
  buyer('b1', 1, 1, 0.2),
  buyer('b2', 2, 2, 0.15),
  seller('s', 2, 2, 0.05),
];

describe('a price of (0.10 + 0.20) / 2 ties with a bid of 0.15', () => {
  const alone = [];
  const besideFullPrecision = [seller('x', 9, 9, Math.PI), seller('y', 9, 9, Math.PI / 1000)];
  describe.each([[alone], [besideFullPrecision]])('with other traders %#', (others) => {
    test('under McAfee', () => {
      const result = play(builtIn('chain-mcafee'), { traders: [...mcafeeEuros, ...others] });
      expect(pricesOf(result)).toEqual({ b1: 0.15, s1: 0.15 });
    });

    test.each(['chain-simple-match', 'chain-median'])('under %s', (name) => {
      expect(pricesOf(play(builtIn(name), { traders: [...meanEuros, ...others] }))).toEqual({
        b2: 0.15,
        s: 0.15,
      });
    });
  });

  test("as the prior's typical value", () => {
    expect(contextOf({ traders: meanEuros.slice(0, 2) }).prior.typical).toBe(0.15);
  });
});

test('the mean of a long history keeps its ties', () => {
  const history = Array.from({ length: 70_000 }, (_, at) => buyer(`h${at}`, 1, 1, 0.1));
  const traders = [...history, buyer('b', 2, 2, 0.1), seller('s', 2, 2, 0.1)];
  expect(pricesOf(play(builtIn('chain-simple-match'), { traders }))).toEqual({ b: 0.1, s: 0.1 });
});

test.each(['chain-median', 'chain-fixed'])(
  'under %s, a price equal to a computed value still ties with it',
  (name) => {
    const value = 0.95 * 3;
    const traders = [buyer('h', 1, 1, value), buyer('b', 2, 2, value), seller('s', 2, 2, 1)];
    const result = play(builtIn(name, name === 'chain-fixed' ? { price: value } : {}), {
      traders,
      prior: { typical: 2, min: 1, max: 3 },
    });
    expect(pricesOf(result)).toEqual({ b: value, s: value });
  },
);

test.each([{}, { spread: 0 }, { spread: 0, volatility: 0 }])(
  'prices are not rounded in the generated market %o',
  (options) => {
    expect(
      contextOf({
        traders: generateTraders({ size: 300, ...options }),
        prior: { typical: 100, min: 50, max: 200 },
      }).decimals,
    ).toBe(false);
  },
);

test('roundPrice gives the decimal that exact sums give, and leaves other prices alone', () => {
  const whole = fc.integer({ min: 0, max: 2 ** 31 - 1 });
  const exact = (a, b, exponent) => {
    const [one, other, middle] = [a, b, (a + b) / 2].map((amount) => Number(`${amount}e${exponent}`));
    expect(roundPrice((one + other) / 2)).toBe(middle);
  };
  fc.assert(fc.property(whole, whole, fc.integer({ min: -30, max: 30 }), exact), cases(2000));
  for (const price of [0, 1 / 3, Math.PI, 0.15 + 1e-12 / 3, Infinity]) expect(roundPrice(price)).toBe(price);
});

const midrange = definePriceRule({
  name: 'midrange',
  create: () =>
    stateless(({ left }) => {
      const values = left.map(({ value }) => value);
      return left.length > 0 ? (Math.min(...values) + Math.max(...values)) / 2 : undefined;
    }),
});

/** The best pair trades at a blend of the runners-up, if they cross. With `round`, it trades whenever it accepts that. */
const blendOfRunnersUp = (round?) =>
  defineMatchingRule({
    name: 'blend',
    match({ bids, asks }) {
      const [buyer, nextBid] = bids.toSorted((a, b) => b.value - a.value);
      const [seller, nextAsk] = asks.toSorted((a, b) => a.value - b.value);
      if (!nextBid || !nextAsk) return [];
      const blend = 0.3 * nextBid.value + 0.7 * nextAsk.value;
      const price = round ? round(blend) : blend;
      const trades = round ? seller.value <= price && price <= buyer.value : nextBid.value >= nextAsk.value;
      return trades ? [{ buyer, seller, buyerPrice: price, sellerPrice: price }] : [];
    },
  });

const firstPair = defineMechanism({
  name: 'first-pair',
  create: () =>
    stateless(({ book }) => {
      const [buyer, seller] = ['buyer', 'seller'].map((side) => book.find((order) => order.side === side));
      if (!buyer || !seller || buyer.value < seller.value) return { matches: [] };
      const price = 0.3 * buyer.value + 0.7 * seller.value;
      return { matches: [{ buyer, seller, buyerPrice: price, sellerPrice: price }] };
    }),
});

test("a user's price that ties with a newcomer's value admits it", () => {
  const split = defineMatchingRule({
    name: 'split',
    match: ({ bids: [buyer], asks: [seller] }) =>
      buyer && seller ? [{ buyer, seller, buyerPrice: (0.1 + 0.2) / 2, sellerPrice: 0.1 }] : [],
    strongNoTrade: ({ bids, asks }) => (bids.length === 0 ? asks : []),
  });
  const traders = [seller('s', 1, 2, 0.05), buyer('b', 2, 2, 0.15)];
  expect(pricesOf(play(chain(split), { traders }))).toEqual({ b: 0.15, s: 0.1 });
});

/** Each turns a whole number into the decimal that a file in that unit would hold. */
const UNITS = [(cents) => `${cents}e-2`, (cents) => `${cents * 5}e-2`, (cents) => `${cents * 1_234_567}e-9`];

function inUnit(unit, { traders, lies = {}, ...market }, params) {
  const convert = (amounts) =>
    Object.fromEntries(
      Object.entries(amounts).map(([key, amount]) => [
        key,
        /^value$|price$|^capital$/i.test(key) ? Number(unit(amount)) : amount,
      ]),
    );
  const claims = Object.fromEntries(Object.entries(lies).map(([id, lie]) => [id, convert(lie)]));
  return [{ ...market, traders: traders.map(convert), lies: claims }, convert(params)];
}

const fates = ({ outcomes, fills, optimalTrades }) => ({
  outcomes: outcomes.map(({ id, status, period }) => `${id} ${status} ${period}`),
  pairs: fills.map(({ buyer, seller }) => `${buyer} ${seller}`),
  optimalTrades,
});

const variants = fc.record(
  { variant: fc.constantFrom('published', 'strict', 'lenient') },
  { noNullPrototype: true },
);
const none = fc.constant({});
const subjects = [
  ...mechanismNames
    .filter((name) => name !== 'blum' && name !== 'posted-queue')
    .map((name) => [name, (params) => builtIn(name, params), paramsFor(name)]),
  ...Object.keys(priceRules)
    .filter((rule) => rule !== 'blum')
    .map((rule) => [
      `posted-queue on ${rule}`,
      (params) => builtIn('posted-queue', params),
      paramsFor('posted-queue').filter((params) => params.rule === rule),
    ]),
  ["Chain on a user's price rule", (params) => configure(chain(midrange), params), variants],
  ["posted-queue on a user's price rule", () => postedQueue(midrange), none],
  ["a user's matching rule", (params) => configure(chain(blendOfRunnersUp()), params), variants],
  [
    "a user's matching rule that compares its own price",
    (params) => configure(chain(blendOfRunnersUp(roundPrice)), params),
    variants,
  ],
  ["a user's mechanism", () => firstPair, none],
];

test.each(subjects)('%s makes the same trades in any unit', (_name, mechanismOf, someParams) => {
  let trades = 0;
  const same = (market, params) => {
    const inCents = play(mechanismOf(params), market);
    trades += inCents.trades;
    for (const unit of UNITS) {
      const [converted, convertedParams] = inUnit(unit, market, params);
      const result = play(mechanismOf(convertedParams), converted);
      expect(fates(result)).toEqual(fates(inCents));
      expect(result.fills.filter(({ buyerPrice, sellerPrice }) => buyerPrice < sellerPrice)).toEqual([]);
    }
  };
  fc.assert(fc.property(marketsWithLies, someParams, same), cases(60));
  expect(trades).toBeGreaterThan(5);
});

test.each([
  ['posted-queue', { rule: 'median', window: 2 }],
  ['chain-median', { variant: 'strict', window: 2 }],
  ['chain-mcafee', { variant: 'strict' }],
])('under %s %o, a claim at or beside a price gains not even a rounding error', (name, params) => {
  let lies = 0;
  const noGain = (inCents) => {
    const [market] = inUnit(UNITS[1], inCents, {});
    const truth = play(builtIn(name, params), market);
    for (const { id, price, utility } of truth.outcomes.filter(({ status }) => status === 'traded')) {
      for (const value of [price * (1 - Number.EPSILON), price, price * (1 + Number.EPSILON)]) {
        expect(
          play(builtIn(name, params), { ...market, lies: { [id]: { value } } }).of[id].utility,
        ).toBeLessThanOrEqual(utility);
        lies++;
      }
    }
  };
  fc.assert(fc.property(truthfulMarkets, noGain), cases(60));
  expect(lies).toBeGreaterThan(30);
});
