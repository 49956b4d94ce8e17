import { describe, expect, test } from 'vitest';
import { builtIn, buyer, play, seedThatDraws, seller } from '../markets.js';

const seeds = Array.from({ length: 20 }, (_, at) => at + 1);

describe('a lie can pay under Chain as published', () => {
  test('chain-mcafee: arriving late lets a second buyer in, who makes a quorum', () => {
    const traders = [buyer('A', 1, 2, 10), buyer('B', 2, 2, 5), seller('X', 1, 2, 1), seller('Y', 1, 2, 2)];
    for (const seed of seeds) {
      const honest = play(builtIn('chain-mcafee'), { traders, seed });
      expect([honest.trades, honest.of.B.status]).toEqual([0, 'refused']);
      const lying = play(builtIn('chain-mcafee'), { traders, seed, lies: { A: { arrival: 2 } } });
      expect(lying.of.A).toMatchObject({ price: 5, utility: 5 });
    }
  });

  test('chain-ewma: overbidding lets a seller in', () => {
    const mechanism = builtIn('chain-ewma', { smoothing: 0.5, initialPrice: 5.5 });
    const traders = [buyer('A', 1, 2, 4), buyer('B', 1, 1, 1), seller('X', 2, 2, 2)];
    for (const seed of seeds) {
      const honest = play(mechanism, { traders, seed });
      expect([honest.trades, honest.of.X.status]).toEqual([0, 'refused']);
      const lying = play(mechanism, { traders, seed, lies: { A: { value: 6.5 } } });
      expect(lying.of.A).toMatchObject({ price: 3.25, utility: 0.75 });
    }
  });

  test('chain-fixed: arriving late has a rival priced out', () => {
    const mechanism = builtIn('chain-fixed', { price: 5.5 });
    const traders = [buyer('A', 1, 3, 8), buyer('B', 2, 3, 6), seller('X', 2, 3, 7), seller('Y', 3, 5, 4)];
    const seed = seedThatDraws([2, 3], ['B', 'A']);
    const statuses = (lies) => play(mechanism, { traders, seed, lies }).outcomes.map(({ status }) => status);
    expect(statuses()).toEqual(['expired', 'traded', 'refused', 'traded']);
    expect(statuses({ A: { arrival: 2 } })).toEqual(['traded', 'priced-out', 'priced-out', 'traded']);
  });
});

test('arriving late halves a price under the lenient variant, and not under the published one', () => {
  const traders = [
    ...[buyer('A', 1, 2, 10), buyer('B', 1, 1, 8), buyer('C', 2, 3, 4)],
    ...[seller('W', 1, 1, 1), seller('X', 1, 1, 2), seller('Y', 2, 3, 1), seller('Z', 2, 3, 2)],
  ];
  for (const seed of seeds) {
    const paid = (variant, lies) =>
      play(builtIn('chain-mcafee', { variant }), { traders, seed, lies }).of.A.price;
    const late = { A: { arrival: 2 } };
    expect([paid('published'), paid('published', late)]).toEqual([8, 8]);
    expect([paid('lenient'), paid('lenient', late)]).toEqual([8, 4]);
  }
});

test('overstaying escapes an admission price, and pays only with immediate settlement', () => {
  const twoPairs = (period, bid) =>
    ['x', 'y'].flatMap((id) => [
      buyer(`b${id}${period}`, period, period + 1, bid),
      seller(`s${id}${period}`, period, period + 1, 1),
    ]);
  const traders = [...twoPairs(1, 8), ...twoPairs(2, 3), buyer('A', 2, 2, 10)];
  const utility = (settlement, lies) =>
    play(builtIn('chain-mcafee', { variant: 'strict', settlement }), { traders, lies }).of.A.utility;
  expect(utility('immediate')).toBe(2);
  expect(utility('immediate', { A: { departure: 3 } })).toBe(7);
  expect(utility('delayed', { A: { departure: 3 } })).toBe(-3);
});
