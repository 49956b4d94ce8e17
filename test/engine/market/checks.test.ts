import { describe, expect, test } from 'vitest';
import { chain, PluginError, postedQueue } from '../../../engine/index.js';
import { defineMatchingRule, defineMechanism, definePriceRule } from '../../../sdk/index.js';
import { buyer, play, seller } from '../markets.js';

const traders = [buyer('a', 1, 1, 9), buyer('b', 1, 2, 8), seller('x', 1, 2, 2), seller('y', 1, 2, 3)];
const match = (buyer, seller, buyerPrice = 5, sellerPrice = buyerPrice) => ({
  buyer,
  seller,
  buyerPrice,
  sellerPrice,
});

/** A mechanism with one decision for each period. Each is given every order seen so far, by id. */
const scripted = (...decisions) =>
  defineMechanism({
    name: 'cheat',
    create() {
      const orders = {};
      return ({ period, book }) => {
        for (const order of book) orders[order.trader] = order;
        return period <= decisions.length ? decisions[period - 1](orders, book) : { matches: [] };
      };
    },
  });
const nothing = () => ({ matches: [] });

function expectBroken(mechanism, message) {
  expect(() => play(mechanism, { traders })).toThrow(PluginError);
  expect(() => play(mechanism, { traders })).toThrow(message);
  expect(() => play(mechanism, { traders })).toThrow(`mechanism ${mechanism.name}`);
}

describe('the engine stops a mechanism that', () => {
  test.each([
    ['fills an order twice', /of a twice/, ({ a, x, y }) => ({ matches: [match(a, x), match(a, y)] })],
    [
      'fills an order that it refuses',
      /of a twice/,
      ({ a, x }) => ({ matches: [match(a, x)], refused: [a] }),
    ],
    [
      'fills an order that it prices out',
      /of x twice/,
      ({ a, x }) => ({ matches: [match(a, x)], pricedOut: [x] }),
    ],
    [
      'charges more than the bid',
      /buyer a a price of 9.01/,
      ({ a, x }) => ({ matches: [match(a, x, 9.01, 5)] }),
    ],
    [
      'pays less than the ask',
      /seller x a price of 1.99/,
      ({ a, x }) => ({ matches: [match(a, x, 5, 1.99)] }),
    ],
    ['sets a price of NaN', /buyerPrice of NaN/, ({ a, x }) => ({ matches: [match(a, x, NaN, 5)] })],
    ['sets a negative price', /buyerPrice of -1/, ({ a, x }) => ({ matches: [match(a, x, -1, 5)] })],
    [
      'sets a price that is text',
      /sellerPrice of "5" \(a string\)/,
      ({ a, x }) => ({ matches: [match(a, x, 5, '5')] }),
    ],
    ['sells an item that no seller gave', /short/, ({ a, b }) => ({ matches: [match(a, b)] })],
    ['leaves out the seller', /not an order/, ({ a }) => ({ matches: [match(a, undefined)] })],
    ['swaps the sides', /short/, ({ a, x }) => ({ matches: [match(x, a)] })],
    ['runs a deficit', /deficit of 1/, ({ a, x }) => ({ matches: [match(a, x, 4, 5)] })],
    ['runs a tiny deficit', /deficit/, ({ a, x }) => ({ matches: [match(a, x, 5, 5 + 1e-9)] })],
    ['makes up an order', /not an order/, ({ a, x }) => ({ matches: [match({ ...a, value: 99 }, x, 50)] })],
    ['raises a bid', /value/, ({ a, x }) => ({ matches: [match(Object.assign(a, { value: 99 }), x, 50)] })],
    ['returns nothing', /matches/, () => undefined],
    ['returns a promise', /at once/, async () => ({ matches: [] })],
    ['returns a match that is null', /not an order/, () => ({ matches: [null] })],
    ['refuses by id', /not an order/, () => ({ matches: [], refused: ['a'] })],
    ['throws', /in period 1, out of luck/, () => expect.fail('out of luck')],
  ])('%s', (_what, message, decision) => {
    expectBroken(scripted(decision), message);
  });

  test('fills an order again in a later period', () => {
    const again = scripted(
      ({ b, x }) => ({ matches: [match(b, x)] }),
      ({ b, y }) => ({ matches: [match(b, y)] }),
    );
    expectBroken(again, /period 2.*of b that was already/);
  });

  test('fills an order after its departure, even if it puts it back in the book', () => {
    const late = ({ a, x }, book) => {
      book.unshift(a);
      return { matches: [match(a, x)] };
    };
    expectBroken(scripted(nothing, late), /of a after its departure in period 1/);
  });

  test('pays out more than its earlier takings', () => {
    const earn = ({ a, x }) => ({ matches: [match(a, x, 6, 4)] });
    const spend =
      (amount) =>
      ({ b, y }) => ({ matches: [match(b, y, 4, 4 + amount)] });
    expect(play(scripted(earn, spend(2)), { traders }).takings).toBe(0);
    expectBroken(scripted(earn, spend(3)), /period 2.*deficit of 1/);
  });
});

describe("a user's rule is held to the same checks", () => {
  test.each([
    ['a deficit', /deficit/, ({ bids, asks }) => [match(bids[0], asks[0], 4, 5)]],
    ['a price above the bid', /worse than its order/, ({ bids, asks }) => [match(bids[0], asks[0], 20, 5)]],
    ['a negative price', /buyerPrice of -1/, ({ bids, asks }) => [match(bids[0], asks[0], -1, 5)]],
    ['an order used twice', /twice/, ({ bids, asks }) => asks.map((ask) => match(bids[0], ask))],
    ['a copy of an order', /not an order/, ({ bids, asks }) => [match({ ...bids[0] }, asks[0])]],
    ['no array', /array/, () => undefined],
  ])('%s', (_what, message, decide) => {
    expectBroken(chain(defineMatchingRule({ name: 'cheat', match: decide })), message);
  });

  test.each([NaN, -1, Infinity, '5'])('a posted price of %o', (price) => {
    const rule = definePriceRule({ name: 'cheat', create: () => () => price });
    for (const mechanism of [chain(rule), postedQueue(rule)]) expectBroken(mechanism, /posted a price of/);
  });
});

test('a mechanism whose create throws, or returns no function, is named', () => {
  expectBroken(defineMechanism({ name: 'cheat', create: () => expect.fail('not today') }), /not today/);
  expectBroken(defineMechanism({ name: 'cheat', create: () => ({}) }), /must return a function/);
});
