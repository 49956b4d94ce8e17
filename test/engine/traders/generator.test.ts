import { describe, expect, test } from 'vitest';
import { generateTraders, InputError } from '../../../engine/index.js';

const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;

/** Each outcome's count must lie within four standard deviations of what its chance predicts. */
function expectFrequencies(samples, chances) {
  chances.forEach((chance, outcome) => {
    const count = samples.filter((sample) => sample === outcome).length;
    const deviation = Math.sqrt(samples.length * chance * (1 - chance));
    expect(Math.abs(count - samples.length * chance), `outcome ${outcome}`).toBeLessThanOrEqual(
      4 * deviation,
    );
  });
}

test.each([0.25, 0.5, 1.5])('arrivals are Poisson with a mean gap of %s', (interarrival) => {
  const traders = generateTraders({ interarrival, size: 15_000 }, 2);
  const counts = new Array(traders.at(-1).arrival).fill(0);
  for (const { arrival } of traders) counts[arrival - 1]++;
  const rate = 1 / interarrival;
  const poisson = [Math.exp(-rate)];
  for (let count = 1; count <= 6; count++) poisson.push((poisson.at(-1) * rate) / count);
  expectFrequencies(counts, poisson);
  expect(Math.abs(mean(counts) / rate - 1)).toBeLessThan(4 / Math.sqrt(traders.length));
});

test('period 1 has its full share of arrivals', () => {
  const inFirstPeriod = (seed) =>
    generateTraders({ interarrival: 0.1, size: 20 }, seed).filter(({ arrival }) => arrival === 1);
  const counts = Array.from({ length: 400 }, (_, seed) => inFirstPeriod(seed).length);
  expect(Math.abs(mean(counts) - 10)).toBeLessThan(4 * Math.sqrt(10 / 400));
});

test('each side has `size` traders, and the next side is a coin flip', () => {
  const traders = generateTraders({ size: 10_000, interarrival: 200, volatility: 0 }, 2);
  const buys = traders.map(({ side }) => (side === 'buyer' ? 1 : 0));
  expect(mean(buys)).toBe(0.5);
  expect(new Set(traders.map(({ id }) => id)).size).toBe(20_000);
  const firstHalf = Array.from({ length: 5000 }, (_, pair) => 2 * buys[2 * pair] + buys[2 * pair + 1]);
  expectFrequencies(firstHalf, [0.25, 0.25, 0.25, 0.25]);
});

describe.each([2, 6])('with a maximal patience of %s', (patience) => {
  test.each([
    ['uniform', (stay) => stay / patience],
    ['exponential', (stay) => (1 - 0.05 ** (stay / patience)) / 0.95],
  ])('stays are %s, rounded to the nearest period', (patienceDistribution, shareBelow) => {
    const stays = generateTraders({ patience, patienceDistribution, size: 15_000 }, 3).map(
      ({ arrival, departure }) => departure - arrival,
    );
    const chanceOf = (_, stay) =>
      shareBelow(Math.min(patience, stay + 0.5)) - shareBelow(Math.max(0, stay - 0.5));
    expectFrequencies(stays, Array.from({ length: patience + 1 }, chanceOf));
    expect(new Set(stays).size).toBe(patience + 1);
  });
});

test.each([
  [undefined, 90, 110],
  [0.5, 50, 150],
])('with a spread of %s, values are uniform from %s to %s', (spread, low, high) => {
  const values = generateTraders({ spread, volatility: 0, size: 10_000 }, 4).map(({ value }) => value);
  const tenths = values.map((value) => Math.floor((10 * (value - low)) / (high - low)));
  expect(new Set(tenths).size).toBe(10);
  expectFrequencies(tenths, new Array(10).fill(0.1));
});

test('the mean starts at 100, and steps up or down by the volatility in every period, empty or not', () => {
  const traders = generateTraders({ spread: 0, volatility: 0.02, interarrival: 1, size: 15_000 }, 5);
  const upsAcross = [[], [], [], []];
  let previous = { arrival: 1, value: 100 };
  for (const trader of traders) {
    const periods = trader.arrival - previous.arrival;
    const ups = (Math.log(trader.value / previous.value) / 0.02 + periods) / 2;
    if (Math.abs(ups - Math.round(ups)) > 1e-9) expect.fail(`${trader.id} is off the walk`);
    upsAcross[periods]?.push(Math.abs(Math.round(ups)));
    previous = trader;
  }
  expectFrequencies(upsAcross[0], [1]);
  expectFrequencies(upsAcross[1], [1 / 2, 1 / 2]);
  expectFrequencies(upsAcross[3], [1 / 8, 3 / 8, 3 / 8, 1 / 8]);
});

test('a seed gives one market, and another seed another', () => {
  expect(generateTraders({ size: 50 }, 8)).toEqual(generateTraders({ size: 50 }, 8));
  expect(generateTraders({ size: 50 }, 8)).not.toEqual(generateTraders({ size: 50 }, 9));
});

test.each([
  [{ interarrival: 0 }, /interarrival/],
  [{ volatility: -1 }, /volatility/],
  [{ volatility: 50 }, /overflow/],
  [{ size: 1.5 }, /size/],
  [{ patience: NaN }, /patience/],
  [{ spread: 2 }, /spread/],
  [{ interarrival: 1e9 }, /periods/],
  [{ sise: 3 }, /size/],
])('%o is refused', (options, message) => {
  expect(() => generateTraders(options)).toThrow(InputError);
  expect(() => generateTraders(options)).toThrow(message);
});
