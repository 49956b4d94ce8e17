import { describe, expect, test } from 'vitest';
import { chain, matchingRules } from '../../../engine/index.js';
import { definePriceRule } from '../../../sdk/index.js';
import { builtIn, buyer, play, pricesOf, seedThatDraws, seller } from '../markets.js';

/** Bids b1, b2, … and asks s1, s2, … that all arrive in period 1. */
const bookOf = (bids, asks, departure = 1) => [
  ...bids.map((value, at) => buyer(`b${at + 1}`, 1, departure, value)),
  ...asks.map((value, at) => seller(`s${at + 1}`, 1, departure, value)),
];

/** The paper's NT: the orders that would not trade even at the best possible value. */
const noTrade = (mechanism, traders) =>
  traders
    .filter(({ id, side }) => {
      const lies = { [id]: { value: side === 'buyer' ? 1e6 : 0 } };
      return play(mechanism, { traders, lies }).of[id].status !== 'traded';
    })
    .map(({ id }) => id);

/** The orders in the book of a period that came before it. */
function survivorsInto(period, mechanism, market) {
  const books = [];
  play(mechanism, { ...market, onEvent: (event) => event.type === 'book' && books.push(event) });
  const { bids, asks } = books.find((book) => book.period === period);
  return [...bids, ...asks]
    .filter(({ arrival }) => arrival < period)
    .map(({ trader }) => trader)
    .sort();
}

describe('section 2.1', () => {
  const naive = builtIn('naive-trade-reduction');
  const traders = [
    ...[buyer('b1', 1, 2, 15), buyer('b2', 1, 2, 10), buyer('b3', 1, 2, 4), buyer('b4', 2, 2, 3)],
    ...[seller('s1', 1, 2, 1), seller('s2', 2, 2, 1), seller('s3', 1, 1, 2), seller('s4', 2, 2, 2)],
    seller('s5', 1, 2, 5),
  ];
  const fill = (period, buyer, seller, buyerPrice, sellerPrice) => ({
    period,
    buyer,
    seller,
    buyerPrice,
    sellerPrice,
  });

  test('the static auction', () => {
    const seed = seedThatDraws([1], ['s3', 's4']);
    const result = play(naive, { traders: bookOf([15, 10, 4, 3], [1, 1, 2, 2, 5]), seed });
    expect(pricesOf(result)).toEqual({ b1: 3, b2: 3, b3: 3, s1: 2, s2: 2, s3: 2 });
    expect(result.takings).toBe(3);
  });

  test('the dynamic auction', () => {
    expect(play(naive, { traders }).fills).toEqual([fill(1, 'b1', 's1', 10, 2), fill(2, 'b2', 's2', 4, 2)]);
  });

  test('buyer 1 pays less by arriving late', () => {
    const { fills } = play(naive, { traders, lies: { b1: { arrival: 2 } } });
    expect(fills).toEqual([fill(1, 'b2', 's1', 4, 2), fill(2, 'b1', 's2', 4, 2)]);
  });

  test('buyer 3 wins by overbidding', () => {
    const { fills, of } = play(naive, { traders, lies: { b3: { value: 6 } } });
    expect(fills).toEqual([fill(1, 'b1', 's1', 6, 5), fill(1, 'b2', 's3', 6, 5), fill(2, 'b3', 's2', 3, 2)]);
    expect(of.b3.utility).toBe(1);
  });
});

describe('Examples 1 and 2: trade reduction', () => {
  const reduction = builtIn('chain-trade-reduction');

  test('one pair trades, and any other order could have', () => {
    const traders = bookOf([10, 8, 6], [4, 6, 8]);
    expect(pricesOf(play(reduction, { traders }))).toEqual({ b1: 8, s1: 6 });
    expect(noTrade(reduction, traders)).toEqual([]);
  });

  test('nobody trades, and only two asks could have', () => {
    const traders = bookOf([8, 7, 2], [6, 10, 12]);
    expect(play(reduction, { traders }).trades).toBe(0);
    expect(noTrade(reduction, traders)).toEqual(['b1', 'b2', 'b3', 's1']);
  });

  test('one bid can change who else cannot trade, so with a quorum nobody waits', () => {
    expect(noTrade(reduction, bookOf([3, 2, 1], [4, 6, 8]))).toHaveLength(6);
    expect(noTrade(reduction, bookOf([3, 8, 1], [4, 6, 8]))).toEqual(['b2', 's1', 's2', 's3']);
    expect(survivorsInto(2, reduction, { traders: bookOf([3, 2, 1], [4, 6, 8], 2) })).toEqual([]);
  });

  test('without a quorum everybody waits', () => {
    expect(survivorsInto(2, reduction, { traders: bookOf([30], [4, 6], 2) })).toEqual(['b1', 's1', 's2']);
  });
});

describe('Example 3: SimpleMatch at a price of 9', () => {
  const simple = builtIn('chain-simple-match', { initialPrice: 9 });

  test.each([
    { bids: [8], asks: [6, 7], cannotTrade: ['s1', 's2'] },
    { bids: [8], asks: [10], cannotTrade: ['b1', 's1'] },
    { bids: [10], asks: [10], cannotTrade: ['b1'] },
  ])('bids $bids, asks $asks', ({ bids, asks, cannotTrade }) => {
    expect(noTrade(simple, bookOf(bids, asks))).toEqual(cannotTrade);
  });

  test('the built-in rule lets no loser wait', () => {
    expect(matchingRules['simple-match'].strongNoTrade).toBeUndefined();
    expect(survivorsInto(2, simple, { traders: bookOf([8], [6, 7], 2) })).toEqual([]);
  });
});

describe('Example 4: Match at a price of 9', () => {
  const survivors = (traders, seed) =>
    survivorsInto(2, builtIn('chain-fixed', { price: 9 }), { traders, seed });

  test('(i) the ask waits only if the bid departs at once', () => {
    expect(survivors([buyer('b1', 1, 1, 8), seller('s1', 1, 2, 6)])).toEqual(['s1']);
    expect(survivors(bookOf([8], [6], 2))).toEqual([]);
  });

  test('(ii) the ask that was never picked waits', () => {
    expect(survivors(bookOf([8], [6, 7], 2), seedThatDraws([1], ['s1', 's2']))).toEqual(['s2']);
    expect(survivors(bookOf([8], [6, 7], 2), seedThatDraws([1], ['s2', 's1']))).toEqual(['s1']);
  });

  test('(iii) nobody is willing, and nobody waits', () => {
    expect(survivors(bookOf([8], [10], 2))).toEqual([]);
  });
});

const periodThree = [
  ...[buyer('b1', 3, 4, 15), buyer('b2', 3, 3, 10), buyer('b3', 3, 3, 7), buyer('b4', 3, 5, 6)],
  ...[seller('s1', 3, 4, 1), seller('s2', 3, 5, 3), seller('s3', 3, 3, 4), seller('s4', 3, 4, 5)],
  seller('s5', 3, 5, 10),
];
const tablePrices = (result) =>
  Object.fromEntries(Object.entries(pricesOf(result)).filter(([id]) => /^[bs]\d$/.test(id)));

describe('Example 5: Chain on Match', () => {
  const atPrices = (...prices) =>
    chain(
      definePriceRule({
        name: 'listed',
        create:
          () =>
          ({ period }) =>
            prices[period - 1],
      }),
    );
  // The example takes for granted that an order would have traded in periods 1 and 2. A crowd makes it so.
  const crowd = [1, 2].flatMap((period) =>
    Array.from({ length: 100 }, (_, at) => [
      buyer(`buyer ${period}.${at}`, period, period + 2, 20),
      seller(`seller ${period}.${at}`, period, period + 2, 1),
    ]).flat(),
  );
  const seed = seedThatDraws([3], ['b4', 'b2', 'b1'], ['s4', 's2', 's1', 's3', 's5']);
  const market = { traders: [...crowd, ...periodThree], patience: 2, seed };

  test('gives the table', () => {
    const result = play(atPrices(8, 7, 6.5), market);
    expect(result.fills.filter(({ period }) => period === 3)).toEqual([
      { period: 3, buyer: 'b2', seller: 's4', buyerPrice: 8, sellerPrice: 6.5 },
      { period: 3, buyer: 'b1', seller: 's2', buyerPrice: 7, sellerPrice: 6.5 },
    ]);
    const statuses = ['b3', 'b4', 's3'].map((id) => result.of[id].status);
    expect(statuses).toEqual(['refused', 'priced-out', 'expired']);
    expect(survivorsInto(3, atPrices(8, 7, 6.5), market)).toEqual([]);
    expect(survivorsInto(4, atPrices(8, 7, 6.5), market)).toEqual(['s1', 's5']);
  });

  test('s4 has the admission price of 7 that the table gives it, and s2 has none', () => {
    expect(pricesOf(play(atPrices(8, 7, 7.5), market))).toMatchObject({ s4: 7, s2: 7.5 });
  });

  test('arriving in period 4 gets neither b1 nor s4 the better price of that period', () => {
    expect(play(atPrices(8, 7, 6.5, 4), { ...market, lies: { b1: { arrival: 4 } } }).of.b1.price).toBe(7);
    const traders = [...market.traders, buyer('x', 4, 6, 20), buyer('y', 4, 6, 20)];
    const late = play(atPrices(8, 7, 6.5, 9), { ...market, traders, lies: { s4: { arrival: 4 } } });
    expect(late.of.s4.price).toBe(6.5);
  });
});

describe("Example 6: Chain on McAfee's auction", () => {
  const mcafee = builtIn('chain-mcafee');
  const twoPairs = (period, bid, ask) =>
    [1, 2].flatMap((pair) => [
      buyer(`buyer ${period}.${pair}`, period, period + 2, bid),
      seller(`seller ${period}.${pair}`, period, period + 2, ask),
    ]);
  // In these books an extra buyer would pay 8 and then 7, and an extra seller would get 7 and then 6.
  const traders = [...twoPairs(1, 8, 7), ...twoPairs(2, 7, 6), ...periodThree];
  const withoutOrder = (id) => traders.filter((trader) => trader.id !== id);

  /** What period 3 adds to an admission price: period 4's own price is better for the newcomer. */
  function priceOfPeriodThree(side, earlier) {
    const later =
      side === 'buyer'
        ? [buyer('x', 4, 5, 99), ...twoPairs(4, 2, 1)]
        : [seller('x', 4, 5, 0), ...twoPairs(4, 30, 20)];
    return play(mcafee, { traders: [...earlier, ...later], patience: 2 }).of.x.price;
  }

  test('gives the table', () => {
    const result = play(mcafee, { traders, patience: 2 });
    expect(tablePrices(result)).toEqual({ b1: 7, b2: 8, s1: 4, s2: 4 });
    expect(result.of.b3.status).toBe('refused');
    for (const id of ['b4', 's3', 's4', 's5'])
      expect(result.of[id]).toMatchObject({ status: 'priced-out', period: 3 });
  });

  test('period 3 sets admission prices of 5 for a buyer and 3 for a seller', () => {
    expect(priceOfPeriodThree('buyer', traders)).toBe(5);
    expect(priceOfPeriodThree('seller', traders)).toBe(3);
  });

  test('they are 6 without b1, and 4 without s1', () => {
    expect(priceOfPeriodThree('buyer', withoutOrder('b1'))).toBe(6);
    expect(priceOfPeriodThree('seller', withoutOrder('s1'))).toBe(4);
  });
});
