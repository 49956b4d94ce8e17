import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import {
  audit,
  check,
  list,
  optionsOf,
  PluginError,
  run,
  sweep,
  tournament,
  tune,
} from '../../arenas/node/index.js';
import { defineAgent, defineScenario, defineMechanism } from '../../sdk/index.js';

const trader = (id, side, value, more = {}) => ({ id, side, arrival: 1, departure: 2, value, ...more });
const scenarioOf = (create) => defineScenario({ name: 'mine', create });

/** One buyer and one seller: under greedy, the truth makes a surplus of `gap`. */
const pair = defineScenario({
  name: 'pair',
  params: z.object({ gap: z.number().default(10), size: z.int().default(1) }),
  create: ({ params: { gap, size } }) =>
    Array.from({ length: size }, (_, at) => [
      trader(`b${at}`, 'buyer', 100 + gap),
      trader(`s${at}`, 'seller', 100),
    ]).flat(),
});

describe("the paper's scenario gives the generator's numbers", () => {
  const market = { size: 30, patience: 3, volatility: 0.03, seed: 5 };
  test.each([
    ['run', run, { mechanism: 'open-outcry', agents: ['zip', 'shade'] }],
    ['tournament', tournament, { mechanisms: ['blum', 'chain-ewma'], trials: 3 }],
    ['audit', audit, { mechanism: 'greedy', agents: ['shade'], trials: 3, sample: 4, examples: 1 }],
    ['sweep', sweep, { vary: { spread: [0.1, 0.4] }, mechanisms: ['posted-queue'], trials: 3 }],
    ['tune', tune, { mechanism: 'chain-fixed', trials: 2, samples: 4 }],
  ])('in %s', async (_name, command, options) => {
    const direct = await command({ ...market, ...options });
    const through = await command({ ...market, ...options, scenario: 'paper' });
    const figures = (result) => ({
      ...result,
      config: null,
      provenance: null,
      notices: result.notices.map(({ code }) => code),
    });
    expect(figures(through)).toEqual(figures(direct));
    expect(through.config.market.scenario.label).toBe('paper:patience=3,size=30,volatility=0.03');
    expect(await command(optionsOf(through))).toEqual(through);
  });
});

test('every scored and training market is created with its own random stream', async () => {
  const draws = [];
  const scenario = scenarioOf(({ random }) => {
    draws.push(random());
    return [trader('b', 'buyer', 1 + Math.random()), trader('s', 'seller', 0)];
  });
  const learner = defineAgent({
    name: 'learner',
    training: 2,
    create: () => (market) =>
      market.arrivals$.pipe(map(({ id, departure, value }) => ({ trader: id, departure, value }))),
  });
  const play = () => tournament({ scenario, agents: [learner], mechanisms: ['greedy'], trials: 3 });
  const first = await play();
  expect(new Set(draws).size).toBe(3 * (1 + 2));
  expect(first.notices.map(({ code }) => code)).not.toContain('trains-on-scored-traders');
  expect(await play()).toEqual(first);
});

test("the rules are the scenario's patience and prior, unless others are given", async () => {
  const prior = { typical: 5, min: 1, max: 9 };
  const traders = [trader('b', 'buyer', 8), trader('s', 'seller', 2)];
  async function rulesOf(created, options) {
    let rules;
    const create = (context) => {
      rules = { ...context.rules, prior: context.prior };
      return () => ({ matches: [] });
    };
    await run({
      scenario: scenarioOf(() => created),
      mechanism: defineMechanism({ name: 'looks', create }),
      ...options,
    });
    return rules;
  }
  expect(await rulesOf(traders)).toMatchObject({ patience: 1, prior: { typical: 5, min: 2, max: 8 } });
  expect(await rulesOf({ traders, patience: 4, prior })).toMatchObject({ patience: 4, prior });
  expect(await rulesOf({ traders, patience: 4 }, { patience: 2, prior })).toMatchObject({
    patience: 2,
    prior,
  });
  await expect(rulesOf(traders, { patience: 0 })).rejects.toThrow('stays 1 periods, and the patience is 0');
});

test("a sweep reaches a scenario's parameter and an agent's", async () => {
  const { rows } = await sweep({
    scenario: pair,
    agents: ['shade'],
    mechanisms: ['greedy'],
    vary: { gap: [10, 40], margin: [0.01, 0.1, 0.3] },
    trials: 1,
  });
  // The pair trades if (100 + gap)(1 − margin) is at least 100 (1 + margin).
  expect(rows.map(({ allocative }) => allocative)).toEqual(
    [1, 0, 0, 1, 1, 0].map((share) => expect.closeTo(share, 12)),
  );
});

test.each([
  [{ vary: { gap: [1], 'scenario.gap': [2] } }, 'gap is varied twice'],
  [{ vary: { size: [1, 2] }, size: 3 }, 'size is both given and varied'],
  [{ vary: { margin: [0.1] }, agents: ['shade:margin=0.2'] }, 'margin is both given and varied'],
  [{ vary: { gapp: [1] } }, 'Did you mean gap?'],
  [{ vary: { volatility: [0] } }, 'can vary "volatility"'],
  [{ vary: { gap: [1] }, spread: 0.2 }, 'the scenario pair has no such parameter'],
  [{ vary: { gap: [1] }, traders: [] }, 'traders are given'],
  [{}, 'A sweep varies one or two things'],
])('a sweep of a scenario refuses %j', async (options, message) => {
  await expect(sweep({ scenario: pair, ...options })).rejects.toThrow(message);
});

test.each([
  [() => undefined, 'must return an array of traders'],
  [async () => [], 'cannot be async'],
  [() => ({ traders: [], patient: 2 }), 'Did you mean patience?'],
  [() => [trader('a', 'buyer', 1), trader('a', 'seller', 1)], 'The id "a" is taken'],
  [() => [trader('a', 'buyer', 1, { arrival: 1.5 })], 'traders[0]: arrival must be a whole number'],
  [() => [trader('a', 'buyer', NaN)], 'traders[0]: value'],
  [() => [trader('a', 'buyer', 1, { owner: 7 })], 'owner must be a name as text'],
  [() => [trader('a', 'buyer', 1, { ownerId: 'x' })], 'Did you mean owner?'],
  [() => new Array(2), 'traders[0]'],
])('a scenario that returns %s is blamed', async (create, message) => {
  const error = await tournament({ scenario: scenarioOf(create) }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(PluginError);
  expect(error).toMatchObject({
    plugin: { role: 'scenario', label: 'mine' },
    message: expect.stringContaining(message),
  });
});

test('check finds a fault of a later market, and state that is carried over', async () => {
  let made = 0;
  const counting = scenarioOf(() => [trader(`t${made++}`, 'buyer', 1)]);
  const sometimes = scenarioOf(({ random }) => [trader('a', 'buyer', random() - 0.2)]);
  const { results } = await check({ plugins: [pair, counting], scenarios: [sometimes] });
  const failed = results.map(({ checks }) => checks.filter(({ status }) => status === 'failed'));
  expect(failed.map((checks) => checks.map(({ name }) => name))).toEqual([
    [],
    ['repeatable'],
    ['valid-traders'],
  ]);
  const seed = Number(/--seed (\d+)/.exec(failed[2][0].failure.problem)[1]);
  await expect(run({ scenario: sometimes, seed })).rejects.toThrow('value must be at least 0');
});

test('a scenario that reads the clock gets a notice', async () => {
  const { notices } = await run({ scenario: scenarioOf(() => [trader('a', 'buyer', Date.now() % 7)]) });
  expect(notices.map(({ code }) => code)).toContain('reads-clock');
});

test('list shows the built-in scenarios, with their parameters', async () => {
  const [paper] = (await list()).scenarios;
  expect(paper.params).toContainEqual(expect.objectContaining({ name: 'size', default: 5000 }));
});
