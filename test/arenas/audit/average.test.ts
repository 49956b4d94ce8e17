import { join } from 'node:path';
import { EMPTY, map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { AverageTally } from '../../../arenas/audit/average/average-tally.js';
import { spacedDeviators } from '../../../arenas/audit/average/deviators.js';
import { audit } from '../../../arenas/node/index.js';
import { summarizeAudit } from '../../../arenas/audit/summary/summary.js';
import { Sample } from '../../../arenas/core/statistics.js';
import { createRandom, defineAgent, defineMechanism, stateless } from '../../../sdk/index.js';
import { folderWith } from '../../e2e/cli.js';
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

test.each([1e-13, 1e-9])('a gain of %d on a price of 80 is too faint to count', async (cut) => {
  const mechanism = defineMechanism({
    name: 'noisy',
    create: () =>
      stateless(({ book: [bid, ask] }) => {
        const buyerPrice = bid?.value === 100 ? 80 : 80 - cut;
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

test('strategies get the notices of any other command, and namesakes are told apart by their files', async () => {
  const agent = (fields, order) => `
    import { defineAgent } from 'chainmarket/sdk';
    import { filter, map } from 'rxjs';
    export default defineAgent({ name: 'twin', ${fields} create: () => (market) => market.arrivals$.pipe(${order}) });`;
  const files = {
    'mute.ts': agent("needs: 'open',", 'filter(() => Date.now() < 0)'),
    'sloppy.ts': agent('', 'map(({ id }) => ({ trader: id, departure: 1, value: -1 }))'),
  };
  const folder = folderWith(files);
  const agents = [...Object.keys(files).map((name) => join(folder, name)), 'bandit'];
  const result = await audit({ mechanism: 'greedy', traders: PAIR, agents, trials: 2, examples: 0 });
  const told = Object.fromEntries(result.notices.map(({ code, message }) => [code, message]));
  const mute = expect.stringMatching(/^twin \(.*mute\.ts\) /);
  expect(told).toEqual({
    'no-orders': mute,
    'needs-open-market': mute,
    'reads-clock': mute,
    'orders-rejected': expect.stringMatching(/^twin \(.*sloppy\.ts\) /),
    'trains-on-scored-traders': expect.stringMatching(/^bandit /),
  });
  const names = summarizeAudit(result).sections[1].table.rows.map(([name]) => name);
  expect(names.filter((name) => /^twin \(.*\.ts\)$/.test(name))).toHaveLength(2);
});

describe('where the one pair that matters is never among the deviators', () => {
  const among = (bid, ask) => [
    ...Array.from({ length: 300 }, (_, at) => [
      buyer(`b${at}`, at + 1, at + 1, bid),
      seller(`s${at}`, at + 1, at + 1, ask),
    ]).flat(),
    buyer('B', 400, 400, 6000),
    seller('S', 400, 400, 4000),
  ];
  const auditOf = (traders) =>
    audit({ mechanism: 'greedy', traders, agents: ['shade'], trials: 3, sample: 1, examples: 0 });

  test('the interval holds its gain, and the verdict is "not tested"', async () => {
    const result = await auditOf(among(30, 70));
    const [shade] = result.average;
    // Shading by 5% moves the price by 150 for B and 100 for S, and the optimum is 2,000.
    expect(shade).toMatchObject({ gain: 0, traded: 0 });
    expect(shade.high).toBeGreaterThan(250 / 2000);
    expect(result.notices.map(({ code }) => code)).toEqual(['average-not-tested']);
    expect(summarizeAudit(result).answer).toMatch(/^Under .* pay on average\? Not tested: too few/);
  });

  test('the interval holds its gain even though all the others trade', async () => {
    const [shade] = (await auditOf(among(0.02, 0.01))).average;
    expect(shade).toMatchObject({ traded: shade.traders, gain: expect.closeTo(0, 3) });
    expect(shade.high).toBeGreaterThan(250 / 2003);
  });
});

describe('deviators', () => {
  test('are far apart, and differ from round to round', () => {
    const rounds = [0, 1, 2].map((round) => spacedDeviators(1000, 0.02, 7)(round).sort((a, b) => a - b));
    expect(rounds[0]).toHaveLength(20);
    expect(rounds[0].slice(1).every((trader, at) => trader - rounds[0][at] === 50)).toBe(true);
    expect(new Set(rounds.flat()).size).toBe(60);
  });

  test('are everybody equally often', () => {
    const times = new Array(7).fill(0);
    for (let seed = 0; seed < 2100; seed++)
      for (const trader of spacedDeviators(7, 0.4, seed)(0)) times[trader]++;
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
          stake: 1,
          traders: 10,
          staked: 10,
          traded: 10,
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

test("an owner's traders deviate once, and count once in the interval's width", async () => {
  const traders = Array.from({ length: 40 }, (_, at) => ({
    ...(at % 2 ? seller(`t${at}`, 1, 1, 60) : buyer(`t${at}`, 1, 1, 100)),
    owner: `o${at % 4}`,
  }));
  const options = { mechanism: 'greedy', traders, owners: true, agents: ['shade'], trials: 5 };
  const { shade } = await averageOf(options);
  // Every trial is the same, so the interval is the allowance alone: ln(2 / 0.05) over 5 × 4 owners.
  expect(shade.traders).toBe(5 * 40);
  expect(shade.high - shade.gain).toBeCloseTo(Math.log(40) / 20, 9);
});
