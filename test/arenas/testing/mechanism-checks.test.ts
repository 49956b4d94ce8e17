import { expect, test } from 'vitest';
import { assertMechanism, assertPriceRule } from '../../../arenas/node/testing.js';
import { createRandom, defineMechanism, definePriceRule, forkable, stateless } from '../../../sdk/index.js';
import { failuresOf } from './planted.js';

/** Matches the first bid and the first ask of the book, if they cross. */
function firstPair({ book }, change = () => ({})) {
  const buyer = book.find(({ side }) => side === 'buyer');
  const seller = book.find(({ side }) => side === 'seller');
  if (!buyer || !seller || buyer.value < seller.value) return { matches: [] };
  return {
    matches: [
      { buyer, seller, buyerPrice: buyer.value, sellerPrice: seller.value, ...change(buyer, seller) },
    ],
  };
}

const failures = (create, more = {}) =>
  failuresOf(() => assertMechanism(defineMechanism({ name: 'planted', create, ...more }), { trials: 60 }));

test.each([
  ['worse than its order', (buyer) => ({ buyerPrice: buyer.value + 1 })],
  ['deficit', (buyer) => ({ sellerPrice: buyer.value + 1 })],
  ['not copies', (buyer) => ({ buyer: { ...buyer } })],
  ['A price is a finite number', () => ({ sellerPrice: NaN })],
])("the engine's checks catch: %s", (words, change) => {
  const found = failures(() => (period) => firstPair(period, change));
  expect(Object.keys(found)).toEqual(['valid-fills']);
  expect(found['valid-fills'].problem).toContain(words);
  expect(found['valid-fills'].input.traders).toHaveLength(2);
});

test('an open mechanism that keeps an order which has been revised is caught', () => {
  const create = () => {
    const first = new Map();
    return ({ book }) =>
      firstPair({
        book: book.map((order) => first.get(order.trader) ?? (first.set(order.trader, order), order)),
      });
  };
  expect(failures(create, { visibility: 'open' })['valid-fills'].input.agents).toEqual(['zip']);
});

test.each([1, 2, 3, 4, 5, 6])('chance from elsewhere is caught, and not blamed on forks (%i)', (seed) => {
  const elsewhere = createRandom(seed);
  const found = failures(() =>
    stateless((period) =>
      firstPair(period, (buyer, seller) => ({
        buyerPrice: Math.max(seller.value, buyer.value - elsewhere()),
      })),
    ),
  );
  expect(Object.keys(found)).toEqual(['no-carried-state', 'repeatable']);
});

test('state outside create is caught', () => {
  let opened = 0;
  const create = () => (++opened % 3 === 0 ? () => ({ matches: [] }) : firstPair);
  expect(failures(create)).toHaveProperty('no-carried-state');
});

const everyOtherPeriod = (state, period) =>
  ++state.clock.ticks % 2 === 0 ? firstPair(period) : { matches: [] };

test('a fork that shares its state is caught, and a true copy is not', () => {
  const forking = (copy) => () => forkable({ clock: { ticks: 0 } }, copy, everyOtherPeriod);
  expect(Object.keys(failures(forking((state) => ({ ...state }))))).toEqual(['faithful-forks']);
  const sound = defineMechanism({ name: 'sound', create: forking((state) => structuredClone(state)) });
  expect(assertMechanism(sound, { trials: 20 }).at(-1).examined).toBeGreaterThan(0);
});

test("a step that calls itself stateless, but remembers each trader's first claim, is caught", () => {
  const create = () => {
    const first = new Map();
    const claimOf = ({ trader, value }) => first.get(trader) ?? (first.set(trader, value), value);
    return stateless((period) =>
      firstPair(period, (buyer, seller) => ({
        buyerPrice: Math.max(seller.value, Math.min(buyer.value, claimOf(buyer) / 2)),
      })),
    );
  };
  expect(Object.keys(failures(create))).toEqual(['faithful-forks']);
});

test('a fork that forgets is caught', () => {
  const create = () => forkable({ clock: { ticks: 0 } }, () => ({ clock: { ticks: 0 } }), everyOtherPeriod);
  expect(Object.keys(failures(create))).toEqual(['faithful-forks']);
});

const priceFailures = (create) =>
  failuresOf(() => assertPriceRule(definePriceRule({ name: 'planted', create }), { trials: 60 }));

test('the mean of no orders is caught as a price', () => {
  const found = priceFailures(
    () =>
      ({ left }) =>
        left.reduce((sum, { value }) => sum + value, 0) / left.length,
  );
  expect(Object.keys(found)).toEqual(['valid-prices']);
  expect(found['valid-prices']).toMatchObject({
    problem: expect.stringContaining('NaN'),
    input: { history: [[]] },
  });
});

test('a price that goes negative is caught', () => {
  const { input } = priceFailures(
    () =>
      ({ left }) =>
        left.length > 0 ? left[0].value - 1 : undefined,
  )['valid-prices'];
  expect(input.history.flat()).toMatchObject([{ value: 0 }]);
});

test('a price rule that remembers, but calls itself stateless, is caught', () => {
  const found = priceFailures(() => {
    let seen = 0;
    return stateless(({ left }) => 4 + (seen += left.length) / 100);
  });
  expect(Object.keys(found)).toEqual(['faithful-forks']);
});

test.each([
  ['No decision may depend on explain', ({ book }) => ({ refused: book })],
  [
    'reasons must be',
    ({ book }) => ({ reasons: book.map(({ trader }) => ({ order: trader, because: 'no' })) }),
  ],
])('a fault that shows only in a recorded market is caught: %s', (words, more) => {
  const create =
    ({ explain }) =>
    (period) => ({ matches: [], ...(explain && more(period)) });
  expect(failures(create)['valid-fills'].problem).toContain(words);
});
