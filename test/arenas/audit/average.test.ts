import { EMPTY, map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { AverageTally } from '../../../arenas/audit/average/average-tally.js';
import { deviators } from '../../../arenas/audit/average/average-trial.js';
import { audit } from '../../../arenas/node/index.js';
import { Sample } from '../../../arenas/common/statistics.js';
import { createRandom, defineAgent, defineMechanism, stateless } from '../../../sdk/index.js';
import { buyer, seller } from './helpers.js';

const PAIR = [buyer('A', 1, 1, 100), seller('X', 1, 1, 60)];

async function averageOf(options) {
  const { average } = await audit({ sample: 1, examples: 0, ...options });
  return Object.fromEntries(average.map((row) => [row.agent, row]));
}

test('the gain of a worked example', async () => {
  // The price is 80, and each has 20, which is the optimum per trader. A bid of 95 gains 2.5; an ask of 63, 1.5.
  const { shade, overbid } = await averageOf({
    mechanism: 'greedy',
    traders: PAIR,
    agents: ['shade', 'overbid'],
  });
  expect(shade.gain).toBeCloseTo(0.1, 12);
  expect(shade).toMatchObject({ traders: 80, gained: 80, lost: 0, trials: 40, pays: true });
  expect(overbid.gain).toBeCloseTo(-0.1, 12);
  expect(overbid).toMatchObject({ gained: 0, lost: 80, pays: false });
});

test('with a share of 1, everybody deviates at once', async () => {
  // 95 and 63 meet at 79: the buyer gains what the seller loses.
  const { shade } = await averageOf({ mechanism: 'greedy', traders: PAIR, agents: ['shade'], share: 1 });
  expect(shade).toMatchObject({ gain: 0, gained: 40, lost: 40, pays: false });
});

test('shading pays under greedy, and loses under the posted queue', async () => {
  const options = { size: 1000, trials: 25, agents: ['shade'] };
  expect((await averageOf({ mechanism: 'greedy', ...options })).shade.pays).toBe(true);
  expect((await averageOf({ mechanism: 'posted-queue', ...options })).shade.high).toBeLessThan(0);
});

test('by default every misreporter is tried', async () => {
  const rows = await averageOf({ traders: PAIR, trials: 1 });
  expect(Object.keys(rows).join(' ')).toBe('delay early-exit last-minute overbid overstay random-lie shade');
});

test('the truth gains exactly 0, but a lie that was never seen to matter keeps an interval', async () => {
  const rows = await averageOf({
    mechanism: 'chain-fixed',
    traders: PAIR,
    agents: ['truthful', 'delay', 'shade'],
  });
  for (const honest of [rows.truthful, rows.delay])
    expect(honest).toMatchObject({ gain: 0, low: 0, high: 0, pays: false });
  expect(rows.shade).toMatchObject({ gain: 0, pays: false });
  expect(rows.shade.high).toBeGreaterThan(0);
});

test('a gain that is only rounding does not pay', async () => {
  const mechanism = defineMechanism({
    name: 'noisy',
    create: () =>
      stateless(({ book: [bid, ask] }) => {
        const buyerPrice = bid?.value === 100 ? 80 : 80 - 1e-13;
        const trades = ask?.value <= 70 && bid.value >= 80;
        return { matches: trades ? [{ buyer: bid, seller: ask, buyerPrice, sellerPrice: 70 }] : [] };
      }),
  });
  const { shade } = await averageOf({ mechanism, traders: PAIR, agents: ['shade'] });
  expect(shade).toMatchObject({ gain: 0, gained: 0, pays: false });
});

test("a user's agent is charged for its silence, and its faults are counted", async () => {
  const mute = defineAgent({ name: 'mute', create: () => () => EMPTY });
  const sloppy = defineAgent({
    name: 'sloppy',
    create: () => (market) =>
      market.arrivals$.pipe(map(({ id }) => ({ trader: id, departure: 1, value: -1 }))),
  });
  const rows = await averageOf({
    mechanism: 'greedy',
    traders: PAIR,
    agents: [mute, sloppy, mute],
    trials: 3,
  });
  expect(Object.keys(rows)).toEqual(['mute', 'mute#2', 'sloppy']);
  expect(rows.mute).toMatchObject({ gain: -1, faults: 0 });
  expect(rows.sloppy).toMatchObject({ gain: -1, faults: 6, firstFault: expect.stringContaining('not -1') });
});

describe('deviators', () => {
  test('are far apart, and differ from round to round', () => {
    const rounds = [0, 1, 2].map((round) => deviators(1000, 0.02, 7, round).sort((a, b) => a - b));
    expect(rounds[0]).toHaveLength(20);
    expect(rounds[0].slice(1).every((trader, at) => trader - rounds[0][at] === 50)).toBe(true);
    expect(new Set(rounds.flat()).size).toBe(60);
  });

  test('are everybody equally often', () => {
    const times = new Array(7).fill(0);
    for (let seed = 0; seed < 2100; seed++) for (const trader of deviators(7, 0.4, seed, 0)) times[trader]++;
    for (const count of times) expect(Math.abs(count - 900)).toBeLessThan(80);
  });
});

describe('the interval', () => {
  /** How often each interval misses the true mean, when 20 trials have 10 deviators each. */
  function missRates(truth, drawGain) {
    const random = createRandom('coverage');
    const misses = { audit: 0, student: 0 };
    for (let repeat = 0; repeat < 1000; repeat++) {
      const [tally, plain] = [new AverageTally(), new Sample()];
      for (let trial = 0; trial < 20; trial++) {
        const gains = Array.from({ length: 10 }, () => drawGain(random()));
        const gain = gains.reduce((sum, one) => sum + one) / 10;
        const largest = Math.max(...gains.map(Math.abs));
        tally.add({
          gain,
          largest,
          traders: 10,
          gained: 0,
          lost: 0,
          lied: true,
          faults: 0,
          firstFault: null,
        });
        plain.add(gain);
      }
      const intervals = { audit: tally.result('x', 1), student: plain.estimate() };
      for (const [name, { low, high }] of Object.entries(intervals))
        if (truth < low || truth > high) misses[name] += 0.001;
    }
    return misses;
  }

  test.each([
    ['a rare gain', 0.005, (uniform) => (uniform < 0.005 ? 1 : 0)],
    [
      'small gains that a rare loss cancels',
      0,
      (uniform) => (uniform < 0.005 ? -2 : uniform < 0.105 ? 0.1 : 0),
    ],
  ])("holds for %s, where Student's alone does not", (_name, truth, drawGain) => {
    const misses = missRates(truth, drawGain);
    expect(misses.student).toBeGreaterThan(0.2);
    expect(misses.audit).toBeLessThan(0.05);
  });

  test('widens with the number of strategies', async () => {
    const options = { mechanism: 'greedy', size: 300, trials: 3 };
    const alone = await averageOf({ ...options, agents: ['shade'] });
    const among = await averageOf({ ...options, agents: ['shade', 'delay'] });
    expect(among.shade.gain).toBe(alone.shade.gain);
    expect(among.shade.low).toBeLessThan(alone.shade.low);
  });
});
