import { describe, expect, test } from 'vitest';
import {
  delay,
  earlyExit,
  lastMinute,
  overbid,
  overstay,
  randomLie,
  shade,
  truthful,
} from '../../agents/index.js';
import { configure, InputError } from '../../engine/index.js';
import { buyer, play, seller } from './markets.js';

const claim = ({ period, departure, value }) => `${period},${departure},${Number(value.toPrecision(12))}`;

// The patience is 4: one stay is as short as can be, one as long, and one between.
const traders = [buyer('a', 2, 2, 100), buyer('b', 3, 5, 40), seller('c', 1, 5, 200)];

describe('claimed arrival, departure and value', () => {
  test.each(
    [
      [truthful, {}, '2,2,100 3,5,40 1,5,200'],
      [delay, {}, '2,2,100 4,5,40 2,5,200'],
      [delay, { periods: 3 }, '2,2,100 5,5,40 4,5,200'],
      [delay, { periods: 0 }, '2,2,100 3,5,40 1,5,200'],
      [lastMinute, {}, '2,2,100 5,5,40 5,5,200'],
      [earlyExit, {}, '2,2,100 3,4,40 1,4,200'],
      [earlyExit, { periods: 3 }, '2,2,100 3,3,40 1,2,200'],
      [overstay, {}, '2,3,100 3,6,40 1,5,200'],
      [overstay, { periods: 3 }, '2,5,100 3,7,40 1,5,200'],
      [shade, {}, '2,2,95 3,5,38 1,5,210'],
      [shade, { margin: 1 }, '2,2,0 3,5,0 1,5,400'],
      [overbid, {}, '2,2,105 3,5,42 1,5,190'],
      [overbid, { margin: 0.25 }, '2,2,125 3,5,50 1,5,150'],
    ].map(([agent, params, claims]) => ({ agent: configure(agent, params), claims })),
  )('$agent.label', ({ agent, claims }) => {
    const { orders, agents } = play(agent, traders, { patience: 4 });
    const byId = orders.toSorted((a, b) => a.trader.localeCompare(b.trader));
    expect(byId.map(claim).join(' ')).toBe(claims);
    expect(agents[0].faults).toBe(0);
  });
});

test.each([
  [{}, ['2,5,100', '5,5,100', '1,4,100', '1,6,100', '1,5,95', '1,5,105']],
  [{ periods: 2, margin: 0.2 }, ['3,5,100', '5,5,100', '1,3,100', '1,7,100', '1,5,80', '1,5,120']],
])('random-lie with %o tells the six lies about equally often', (params, lies) => {
  const alike = Array.from({ length: 3000 }, (_, at) => buyer(`b${at}`, 1, 5, 100));
  const claims = play(configure(randomLie, params), alike, { patience: 6 }).orders.map(claim);
  expect(new Set(claims)).toEqual(new Set(lies));
  // Four standard deviations of a binomial count.
  for (const lie of lies)
    expect(Math.abs(claims.filter((told) => told === lie).length - 500)).toBeLessThan(82);
});

test.each([
  ['periods', -1, delay],
  ['periods', 1.5, overstay],
  ['margin', -0.1, shade],
  ['margin', 1.1, overbid],
])('%s of %s is refused', (name, value, agent) => {
  expect(() => configure(agent, { [name]: value })).toThrow(InputError);
});
