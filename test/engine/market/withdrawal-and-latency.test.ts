import { describe, expect, test } from 'vitest';
import { mechanisms } from '../../../engine/index.js';
import { defineMechanism, withdraw } from '../../../sdk/index.js';
import { buyer, seller } from '../markets.js';
import { playScript } from '../scripted.js';

const order = (trader, value, departure = 4) => ({ trader, value, departure });
const pair = [buyer('b', 1, 4, 9), seller('s', 1, 4, 1)];

describe.each([mechanisms.continuous, mechanisms['open-outcry']])('a withdrawal under $name', (mechanism) => {
  test('takes the order out, and its trader stays until its true departure', () => {
    const script = { 1: [order('b', 5, 3)], 2: [withdraw('b'), withdraw('b'), order('s', 5)] };
    const { fills, faults, of, books } = playScript(mechanism, pair, script);
    expect([fills, faults, books[1].bids]).toEqual([[], 0, []]);
    expect(of.b).toMatchObject({ status: 'expired', period: 4 });
  });

  test('may be followed by a new order, which is a new arrival', () => {
    const script = { 1: [order('b', 5), withdraw('b'), order('s', 5)], 3: [order('b', 5)] };
    const { fills, books } = playScript(mechanism, pair, script);
    expect(fills).toEqual([[3, 'b', 's', 5]]);
    expect(books[2].bids[0].arrival).toBe(3);
  });

  test('cannot renew the stay of a trader who has truly gone', () => {
    const script = { 4: [order('b', 5, 7)], 6: [withdraw('b'), order('b', 5, 9)] };
    const { firstFault, of } = playScript(mechanism, pair, script);
    expect(firstFault).toMatch(/true departure is past/);
    expect(of.b).toMatchObject({ status: 'expired', period: 6 });
  });
});

test('a withdrawal from a sealed market is a fault, and the order stands', () => {
  const script = { 1: [order('b', 5)], 2: [withdraw('b'), order('s', 5)] };
  const { firstFault, fills } = playScript(mechanisms.greedy, pair, script);
  expect(firstFault).toMatch(/cannot be withdrawn from a sealed market/);
  expect(fills).toEqual([[2, 'b', 's', 5]]);
});

test.each([true, false])('an open mechanism is told what changed, with keepsBook %s', (keepsBook) => {
  const seen = [];
  const ids = (orders) => orders.map(({ trader, value }) => trader + value).join();
  const mechanism = defineMechanism({
    name: 'watcher',
    visibility: 'open',
    keepsBook,
    create: () => (shown) => {
      seen.push([...[shown.book, shown.arrivals, shown.revised].map(ids), shown.removed.join()]);
      return { matches: [] };
    },
  });
  playScript(mechanism, pair, {
    1: [order('s', 7), order('b', 1), order('b', 2)],
    2: [order('s', 8), order('b', 3), order('s', 9, 3)],
    3: [order('b', 4), withdraw('b'), order('b', 5)],
  });
  expect(seen.slice(0, 4)).toEqual([
    ['b2,s7', 'b2,s7', '', ''],
    ['b3,s9', '', 'b3,s9', ''],
    ['s9,b5', 'b5', '', 'b'],
    ['b5', '', '', 's'],
  ]);
});

describe.each([mechanisms.continuous, mechanisms.greedy])('with latency, under $name', (mechanism) => {
  const late = (script, latency = 2) => playScript(mechanism, pair, script, { latency });

  test('an order arrives when it reaches the market, and its stay counts from then', () => {
    const { books, faults } = late({ 1: [order('b', 5, 6)] });
    expect([faults, books[1].bids]).toEqual([0, []]);
    expect(books[2].bids).toMatchObject([{ arrival: 3, departure: 6 }]);
    const tooLong = late({ 1: [order('b', 5, 7)] });
    expect(tooLong.firstFault).toMatch(/from period 3 to 7 is longer/);
    expect(tooLong.of.b.status).toBe('invalid-order');
  });

  test.each([
    ['its trader', { 3: [order('b', 5, 6)] }],
    ['its own departure', { 1: [order('b', 5, 2)] }],
  ])('an order that comes after %s has gone is lost, and no fault', (_, script) => {
    const { faults, sent, of } = late(script);
    expect([faults, sent, of.b.status, of.s.status]).toEqual([0, [], 'expired', 'no-order']);
  });

  test('what was wrong when it was sent is still a fault', () => {
    expect(late({ 4: [order('b', -1)] }).firstFault).toMatch(/^Period 4.*The value must be/);
    expect(late({ 3: [order('b', 5, 2)] }).firstFault).toMatch(/The departure 2 is past/);
    const later = [...pair, buyer('c', 3, 4, 9)];
    const ahead = playScript(mechanism, later, { 1: [order('c', 5)] }, { latency: 2 });
    expect(ahead.firstFault).toMatch(/not one of this agent's traders/);
  });
});

test('a late withdrawal cannot stop a trade', () => {
  const script = { 1: [order('b', 5)], 2: [order('s', 5)], 3: [withdraw('b')] };
  const { fills, faults } = playScript(mechanisms.continuous, pair, script, { latency: 1 });
  expect([fills, faults]).toEqual([[[3, 'b', 's', 5]], 0]);
});
