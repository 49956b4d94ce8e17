import { describe, expect, test } from 'vitest';
import { lastMinute, sniper } from '../../agents/index.js';
import { generateTraders } from '../../engine/index.js';
import { buyer, play, scripted, seller } from './markets.js';

/** What a trader sends in period 2, after trades at some prices have left a bid and an ask standing. */
function answer(trader, { prices = [], bid, ask, params }) {
  const market = scripted(sniper, { params });
  market.tick();
  market.clear(
    [
      ...prices.flatMap((price, at) => [buyer(`b${at}`, 1, 9, price), seller(`s${at}`, 1, 9, price)]),
      ...(bid ? [buyer('bid', 1, 9, bid)] : []),
      ...(ask ? [seller('ask', 1, 9, ask)] : []),
    ],
    prices.map((price, at) => [`b${at}`, `s${at}`, price]),
  );
  return market.tick(trader)[trader.id];
}

describe('a buyer with value 100', () => {
  test.each([
    ['waits while the spread is wide', { bid: 80, ask: 90 }, undefined],
    ['jumps into a narrow spread', { bid: 82, ask: 90 }, 90],
    ['takes its idea of narrow from a parameter', { bid: 80, ask: 90, params: { spread: 0.2 } }, 90],
    ['sees no spread without a bid', { ask: 90 }, undefined],
    ['wants over 2% of profit', { bid: 95, ask: 98.5 }, undefined],
    ['takes that profit from a parameter', { bid: 95, ask: 98.5, params: { profit: 0.01 } }, 98.5],
    ['pays no more than the highest recent price', { bid: 82, ask: 90, prices: [85, 89] }, undefined],
    ['pays as much as that', { bid: 82, ask: 90, prices: [85, 90] }, 90],
    ['takes a bargain whatever the spread and profit', { bid: 10, ask: 99, prices: [99, 120] }, 99],
    ['sees no bargain above the lowest recent price', { bid: 10, ask: 99, prices: [98, 120] }, undefined],
    ['forgets old prices', { bid: 10, ask: 99, prices: [98, 120], params: { memory: 1 } }, 99],
    ['leaves a bargain that it cannot afford', { bid: 100, ask: 101, prices: [120] }, undefined],
  ])('%s', (_, state, price) => expect(answer(buyer('x', 2, 5, 100), state)).toBe(price));
});

describe('a seller with cost 100', () => {
  test.each([
    ['waits while the spread is wide', { bid: 110, ask: 125 }, undefined],
    ['jumps into a narrow spread', { bid: 110, ask: 120 }, 110],
    ['wants over 2% of profit', { bid: 101.5, ask: 105 }, undefined],
    ['takes no less than the lowest recent price', { bid: 110, ask: 120, prices: [111, 115] }, undefined],
    ['takes a bargain whatever the spread and profit', { bid: 101, prices: [90, 101] }, 101],
    ['sees no bargain below the highest recent price', { bid: 101, prices: [90, 102] }, undefined],
    ['leaves a bargain that it cannot afford', { bid: 99, prices: [90] }, undefined],
  ])('%s', (_, state, price) => expect(answer(seller('x', 2, 5, 100), state)).toBe(price));
});

test('in its last period it takes any offer that it can afford, and otherwise sends its value', () => {
  expect(answer(buyer('x', 2, 2, 100), { ask: 99.5 })).toBe(99.5);
  expect(answer(buyer('x', 2, 2, 100), { ask: 101 })).toBe(100);
  expect(answer(seller('x', 2, 2, 100), { bid: 100.5 })).toBe(100.5);
  expect(answer(seller('x', 2, 2, 100), {})).toBe(100);
});

test('a waiting trader strikes when the spread closes, at an ask that has neither traded nor left', () => {
  const market = scripted(sniper);
  expect(market.tick(buyer('x', 1, 9, 100))).toEqual({});
  market.clear([buyer('b', 1, 9, 50), seller('s', 1, 9, 90)]);
  expect(market.tick()).toEqual({});
  market.clear(
    [
      buyer('b', 1, 9, 85),
      seller('s', 1, 9, 90),
      seller('left', 2, 2, 88),
      seller('sold', 2, 9, 87),
      buyer('won', 2, 9, 99),
    ],
    [['won', 'sold', 93]],
  );
  expect(market.tick()).toEqual({ x: 90 });
});

test('in a sealed market it never aims at an order that has gone', () => {
  const traders = generateTraders({ size: 200 });
  expect(play(sniper, traders).fills).toEqual(play(lastMinute, traders).fills);
});
