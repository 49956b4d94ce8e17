import { expect, test } from 'vitest';
import { zic } from '../../agents/index.js';
import { configure, mechanisms } from '../../engine/index.js';
import { expectUniform } from '../sdk/uniform.js';
import { buyer, play, scripted, seller } from './markets.js';

const open = { mechanism: mechanisms['open-outcry'] };
const prices = (agent, trader) => play(agent, [trader], open).orders.map(({ value }) => value);

test('a bid is uniform from the floor to the value', () => {
  expectUniform(prices(zic, buyer('b', 1, 3000, 80)), 0, 80);
  expectUniform(prices(configure(zic, { floor: 30 }), buyer('b', 1, 3000, 80)), 30, 80);
});

test('an ask is uniform from the cost to the ceiling', () => {
  expectUniform(prices(zic, seller('s', 1, 3000, 80)), 80, 160);
  expectUniform(prices(configure(zic, { ceiling: 200 }), seller('s', 1, 3000, 80)), 80, 200);
});

test('a seller with no cost takes its ceiling from the other traders', () => {
  const market = scripted(zic);
  market.tick(buyer('b', 1, 5000, 50), seller('s', 1, 5000, 0));
  // The running mean moves a fifth of the way from 50 to 0.
  expectUniform(
    Array.from({ length: 3000 }, () => market.tick().s),
    0,
    80,
  );
});

test('a trader beyond the floor or the ceiling quotes its own value', () => {
  const market = scripted(zic, { params: { floor: 50, ceiling: 60 } });
  expect(market.tick(buyer('b', 1, 1, 40), seller('s', 1, 1, 70))).toEqual({ b: 40, s: 70 });
});

test('it draws in every period of an open market, and once in a sealed one', () => {
  const periods = (options) => play(zic, [buyer('b', 3, 6, 80)], options).orders.map(({ period }) => period);
  expect(periods(open)).toEqual([3, 4, 5, 6]);
  expect(periods({})).toEqual([3]);
});

test("as Gode and Sunder found, it realises nearly all of a static market's surplus", () => {
  const steps = [0, 1, 2, 3, 4, 5, 6, 7];
  const traders = steps.flatMap((at) => [
    buyer(`b${at}`, 1, 500, 180 - 20 * at),
    seller(`s${at}`, 1, 500, 25 + 20 * at),
  ]);
  const agent = configure(zic, { floor: 1, ceiling: 200 });
  const efficiencies = steps.map((seed) => play(agent, traders, { ...open, seed }).allocative);
  expect(efficiencies.reduce((sum, each) => sum + each) / steps.length).toBeGreaterThan(0.9);
});
