import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { audit, check, createEnvironment, run, sweep, tournament, tune } from '../../arenas/node/index.js';
import { truthful } from '../../agents/index.js';
import { mechanisms, simulate } from '../../engine/index.js';
import { defineScenario } from '../../sdk/index.js';
import { buyer, seller } from '../engine/markets.js';

const said = ({ notices }, wanted) =>
  notices.filter(({ code }) => code === wanted).map(({ message }) => message);
const once = (text) => [expect.stringContaining(text)];
const scenarioOf = (traders) => defineScenario({ name: 'mine', create: () => traders });
const two = { agents: ['truthful', 'truthful'], trials: 2 };

/** Each command that plays a market, under a mechanism that makes every trade of these tests. */
const COMMANDS = [
  ['run', run, { mechanism: 'greedy' }],
  ['tournament', tournament, { mechanisms: ['greedy'], ...two }],
  ['a solo tournament', tournament, { mechanisms: ['greedy'], ...two, solo: true }],
  ['sweep', sweep, { mechanisms: ['greedy'], vary: { patience: [1, 2] }, trials: 2 }],
  ['tune', tune, { mechanism: 'greedy', agents: ['shade'], param: 'margin', trials: 2, samples: 4 }],
  ['audit', audit, { mechanism: 'greedy', agents: ['shade'], trials: 2, examples: 0 }],
];

describe('fields that no market reads', () => {
  const traders = [
    { ...buyer('b', 1, 1, 9), town: 'Ayr', unset: undefined },
    { ...seller('s', 1, 1, 2), town: 'Wick', crates: 3, owner: 'farm' },
    buyer('b2', 2, 2, 9),
    seller('s2', 2, 2, 2),
  ];
  const NAMED = once('the fields "town" and "crates", which are ignored');

  test.each([...COMMANDS, ['an environment', createEnvironment, {}]])(
    'are named by %s',
    async (_name, command, options) => {
      for (const market of [{ traders }, { scenario: scenarioOf(traders) }])
        expect(said(await command({ ...market, ...options }), 'fields-ignored')).toEqual(NAMED);
    },
  );

  test('are named by check, which still passes, even if its first market has none', async () => {
    const plain = [buyer('b', 1, 1, 9)];
    const rare = defineScenario({ name: 'rare', create: ({ seed }) => (seed === 1 ? plain : traders) });
    const result = await check({ scenarios: [rare, 'laboratory', 'order-flow:size=5'], trials: 30 });
    expect(result.passed).toBe(true);
    expect(said(result, 'fields-ignored')).toEqual(NAMED);
  });

  test('are named if only one point of a sweep has them', async () => {
    const scenario = defineScenario({
      name: 'some',
      params: z.object({ count: z.int().default(0) }),
      create: ({ params }) => traders.slice(0, params.count),
    });
    expect(said(await sweep({ scenario, vary: { count: [0, 2] }, trials: 2 }), 'fields-ignored')).toEqual(
      NAMED,
    );
  });

  test('do not include those of outcomes that are played again', async () => {
    const { outcomes } = simulate({ traders, mechanism: mechanisms.greedy, agents: [truthful] });
    expect(said(await run({ traders: outcomes }), 'fields-ignored')).toEqual([]);
    expect(said(await run({ traders: [{ ...buyer('b', 1, 1, 9), price: 4 }] }), 'fields-ignored')).toEqual(
      once('"price"'),
    );
  });
});

describe('trades within one owner', () => {
  const of = (owner, trader) => ({ ...trader, owner });
  /** The mill makes 6 with itself, and two traders with no owner make `other`. */
  const market = (other) => [
    of('mill', buyer('b1', 1, 1, 9)),
    of('mill', seller('s1', 1, 1, 3)),
    buyer('b2', 2, 2, 2 + other),
    seller('s2', 2, 2, 2),
  ];
  const shareIn = async (traders, options) =>
    said(await run({ traders, owners: true, mechanism: 'greedy', ...options }), 'self-trades');

  test.each(COMMANDS)('have their share of the surplus given by %s', async (_name, command, options) => {
    // Twice over, since `tune` measures on the later half of given traders.
    const later = market(18).map((trader) => ({
      ...trader,
      id: `${trader.id}+`,
      arrival: trader.arrival + 2,
      departure: trader.departure + 2,
    }));
    const traders = [...market(18), ...later];
    for (const given of [{ traders, owners: true }, { scenario: scenarioOf(traders) }])
      expect(said(await command({ ...given, ...options }), 'self-trades')).toEqual(
        once('make 25.0% of the surplus'),
      );
  });

  test('get no notice under 1%, or if owners do not count', async () => {
    expect(await shareIn(market(494))).toEqual(once('make 1.2%'));
    expect(await shareIn(market(694))).toEqual([]);
    expect(await shareIn(market(18), { owners: false })).toEqual([]);
  });

  test('include an item that comes back from a dealer, who sells its oldest first', async () => {
    const traders = (first, second) => [
      of('mill', seller('s1', 1, 1, 3)),
      of('farm', seller('s2', 2, 2, 1)),
      of(first, buyer('b1', 3, 3, 9)),
      of(second, buyer('b2', 4, 4, 15)),
    ];
    const mechanism = 'dealer-queue:rule=fixed,price=5,capital=10,closing=0';
    // 9 − 3, of 9 + 15 − 3 − 1.
    expect(await shareIn(traders('mill', 'shop'), { mechanism })).toEqual(once('make 30.0%'));
    expect(await shareIn(traders('shop', 'mill'), { mechanism })).toEqual([]);
  });

  test('may lose surplus', async () => {
    // Overbidding by half crosses the mill's 9 and 11, which loses 2 of the others' 10.
    const traders = market(10).with(1, of('mill', seller('s1', 1, 1, 11)));
    const options = { agents: ['overbid:margin=0.5'] };
    expect(await shareIn(traders, options)).toEqual(once('lose as much as 25.0%'));
    expect(await shareIn(traders.slice(0, 2), options)).toEqual(once('in a market that makes none'));
  });
});

describe('a dealer that never bought', () => {
  const apart = [seller('s', 1, 1, 3), buyer('b', 3, 3, 9)];
  const DEALER = 'dealer-queue:rule=fixed,price=5';

  test.each([
    ['has no capital', '', apart, true],
    ['has less than the price', ',capital=4', apart, true],
    ['may hold nothing', ',capacity=0', apart, false],
    ['met no waiting seller', '', [seller('s', 1, 1, 3), buyer('b', 1, 1, 9)], false],
    [
      'had closed, with cash enough',
      ',capital=50,closing=0.9',
      [buyer('b', 1, 1, 9), seller('s', 3, 3, 3)],
      false,
    ],
  ])('is not said to store, if it %s', async (_name, settings, traders, lackedCash) => {
    const result = await run({ traders, mechanism: DEALER + settings });
    expect(said(result, 'dealer-stores')).toEqual([]);
    expect(said(result, 'dealer-idle').map((message) => /no cash.*capital/.test(message))).toEqual([
      lackedCash,
    ]);
  });

  test('is told apart from one that did, in a tournament and in a sweep', async () => {
    const ranked = await tournament({ traders: apart, mechanisms: [DEALER], ...two });
    expect([said(ranked, 'dealer-idle'), said(ranked, 'dealer-stores')]).toEqual([once('no cash'), []]);
    const swept = await sweep({ traders: apart, mechanisms: [DEALER], vary: { capital: [0, 5] }, trials: 2 });
    expect(said(swept, 'dealer-idle')).toEqual(once('at capital 0, the dealer'));
    expect(said(swept, 'dealer-stores')).toHaveLength(1);
  });
});
