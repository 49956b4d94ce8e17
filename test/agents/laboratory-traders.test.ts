import { expect, test } from 'vitest';
import { gd, shaver, sniper, zic, zipClassic } from '../../agents/index.js';
import { configure, mechanisms, simulate } from '../../engine/index.js';
import { laboratory } from '../../engine/scenarios/laboratory.js';
import { buyer, seller } from '../engine/markets.js';

function play(agent, params, traders, mechanism = mechanisms.continuous) {
  const orders = [];
  const onEvent = (event) => event.type === 'order' && orders.push(event);
  return {
    ...simulate({ traders, owners: true, mechanism, agents: [configure(agent, params)], onEvent }),
    orders,
  };
}

const valuesOf = ({ orders }, id) => orders.filter(({ trader }) => trader === id).map(({ value }) => value);

test("shaver opens at its floor and ceiling, and betters the best order up to its trader's value", () => {
  const played = play(shaver, { tick: 2, floor: 1, ceiling: 30 }, [
    buyer('b', 1, 5, 6),
    seller('s', 1, 5, 25),
  ]);
  expect(valuesOf(played, 'b')).toEqual([1, 3, 5, 6, 6]);
  expect(valuesOf(played, 's')).toEqual([30, 28, 26, 25, 25]);
});

test('shaver does not better an order that has traded', () => {
  const traders = [buyer('a', 1, 3, 9), seller('s', 1, 3, 1), buyer('b', 2, 2, 9)];
  expect(valuesOf(play(shaver, { floor: 4, ceiling: 4 }, traders), 'b')).toEqual([4]);
});

test.each([zic, gd, shaver, zipClassic])(
  '$name quotes in the share of periods that activity says',
  (agent) => {
    const { orders } = play(agent, { activity: 0.25 }, [buyer('b', 1, 2000, 9)]);
    // Four standard deviations of a binomial count.
    expect(Math.abs(orders.length - 500)).toBeLessThan(4 * Math.sqrt(2000 * 0.25 * 0.75));
  },
);

test('a sniper that is not active in its last period sends nothing', () => {
  const traders = Array.from({ length: 400 }, (_, at) => buyer(`b${at}`, 1, 2, 9));
  expect(Math.abs(play(sniper, { activity: 0.5 }, traders).orders.length - 200)).toBeLessThan(40);
});

test("zip-classic starts at a margin of 5 to 35%, and carries an owner's margin into the next day", () => {
  const traders = laboratory.create({ params: { market: 'symmetric', days: 8, periods: 60 } });
  const firstMargins = ({ orders }, day) =>
    traders
      .filter(({ id }) => id.endsWith(`day${day}`))
      .map(({ id, value }) => Math.abs(valuesOf({ orders }, id)[0] / value - 1));
  const distance = ({ fills }) =>
    Math.max(
      ...fills.filter(({ period }) => period > 420).map(({ buyerPrice }) => Math.abs(buyerPrice - 200)),
    );
  const played = play(zipClassic, {}, traders);
  expect(firstMargins(played, 1).every((margin) => margin >= 0.05 && margin <= 0.35)).toBe(true);
  expect(distance(played)).toBeLessThan(15);
  const strangers = traders.map((trader) => ({ ...trader, owner: undefined }));
  expect(distance(play(zipClassic, {}, strangers))).toBeGreaterThan(15);
});
