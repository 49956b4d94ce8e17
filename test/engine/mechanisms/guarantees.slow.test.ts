import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chain, matchingRules, mechanisms } from '../../../engine/index.js';
import { defineMatchingRule } from '../../../sdk/index.js';
import {
  builtIn,
  buyer,
  cases,
  isChain,
  marketsWithLies,
  mechanismNames,
  paramsFor,
  play,
  seller,
} from '../markets.js';

/** What a trader gains by a lie, while everybody else reports as before. */
function gain(mechanism, market, id, lie) {
  const utility = (claim) =>
    play(mechanism, { ...market, lies: { ...market.lies, [id]: claim } }).of[id].utility;
  return utility(lie) - utility({});
}

describe('no lie pays, whatever the others report, under', () => {
  test.each([
    ...mechanismNames.filter(isChain).map((name) => [name, { variant: 'strict', settlement: 'delayed' }]),
    ['chain-simple-match', { variant: 'published', settlement: 'delayed' }],
    ['chain-guided-mcafee', { variant: 'published', settlement: 'delayed' }],
    ['posted-queue', {}],
    ['dealer-queue', {}],
  ])('%s %o', (name, fixed) => {
    let liesTried = 0;
    const holds = (market, params) => {
      const mechanism = builtIn(name, { ...params, ...fixed });
      // A lie can gain only by trading.
      const liars = play(mechanism, market).outcomes.filter(
        ({ id, utility }) => utility > 0 && market.lies[id],
      );
      liesTried += liars.length;
      for (const { id } of liars) expect(gain(mechanism, market, id, market.lies[id])).toBeLessThanOrEqual(0);
    };
    fc.assert(fc.property(marketsWithLies, paramsFor(name), holds), cases(300));
    expect(liesTried).toBeGreaterThanOrEqual(10);
  });
});

describe('a lie can pay under', () => {
  // Traders are written arrival,departure,value. The first buyer lies. Prices start at 5.
  test.each([
    ['chain-trade-reduction', '1,2,8 2,2,7', '1,2,7 1,2,7', { arrival: 2 }],
    ['chain-active-mcafee', '1,2,4 1,2,3', '2,2,4 2,2,1 1,1,8', { value: 8 }],
    ['chain-windowed-mcafee', '1,3,7 1,2,6', '2,3,1 2,3,6 1,2,9', { arrival: 2 }],
    ['chain-median', '1,3,9', '2,2,3 3,4,3', { value: 4 }],
    ['chain-clearing', '1,3,7 1,2,2 2,2,4', '3,4,3 3,3,2', { arrival: 2 }],
    ['chain-history-mcafee', '2,4,5 1,1,6 1,1,4', '1,1,2 3,3,3 4,5,2', { value: 4 }],
    ['chain-simple-match:lenient', '1,3,5 1,1,1', '1,2,1', { arrival: 2 }],
    ['chain-ewma:lenient', '1,2,5', '1,1,2 2,3,3', { arrival: 2 }],
    ['call-market', '1,1,9', '1,1,1', { value: 5 }],
    ['continuous', '1,2,9', '2,2,1', { value: 5 }],
    ['greedy', '1,1,9', '1,1,1', { value: 5 }],
    ['open-outcry', '1,1,9', '1,1,1', { value: 5 }],
  ])('%s', (label, bids, asks, lie) => {
    const [name, variant] = label.split(':');
    const read = (rows, make, prefix) =>
      rows.split(' ').map((row, at) => make(prefix + at, ...row.split(',').map(Number)));
    const traders = [...read(bids, buyer, 'b'), ...read(asks, seller, 's')];
    const market = { traders, prior: { typical: 5, min: 1, max: 9 } };
    const gains = [1, 2, 3, 4, 5, 6].map((seed) =>
      gain(builtIn(name, variant && { variant }), { ...market, seed }, 'b0', lie),
    );
    expect(Math.max(...gains)).toBeGreaterThan(0.1);
  });
});

test('the stated guarantee follows the rule', () => {
  expect(mechanisms['chain-mcafee'].guarantee).toMatch(/^With variant=strict and.*As published.*can pay/);
  expect(mechanisms['chain-simple-match'].guarantee).toMatch(/^With variant=published or strict/);
  expect(mechanisms['chain-simple-match'].guarantee).not.toMatch(/As published|contract/);
  expect(chain(defineMatchingRule({ ...matchingRules.mcafee })).guarantee).toMatch(/keeps its contract/);
});
