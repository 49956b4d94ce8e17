import { Readable } from 'node:stream';
import fc from 'fast-check';
import { map, merge, mergeMap, tap, ignoreElements } from 'rxjs';
import { describe, expect, test } from 'vitest';
import {
  createEnvironment,
  createSharedEnvironment,
  InputError,
  PluginError,
  run,
} from '../../../arenas/node/index.js';
import { LONGEST_LINE } from '../../../arenas/node/lines.js';
import { serve } from '../../../arenas/node/serve.js';
import * as browser from '../../../arenas/web/index.js';
import { mechanisms } from '../../../engine/index.js';
import { defineAgent } from '../../../sdk/index.js';
import { commandLine } from '../../e2e/in-process.js';
import { buyer, cases, seller, truthfulMarkets } from '../../engine/markets.js';

const STREAMS = ['arrivals', 'books', 'fills', 'outcomes'];
const truth = ({ id, departure, value }) => ({ trader: id, departure, value });

/** It answers each arrival, by all that it has seen so far. Some of its orders are invalid. */
function policy() {
  const seen = { arrivals: [], books: [], fills: [], outcomes: [] };
  const orderFor = ({ id, side, departure, value }) => {
    const margin =
      ((seen.fills.length +
        seen.books.length +
        seen.outcomes.filter(({ status }) => status === 'traded').length) %
        3) /
      10;
    return {
      trader: id,
      departure: value === 1 ? -1 : departure,
      value: value * (side === 'buyer' ? 1 - margin : 1 + margin),
    };
  };
  return { seen, orderFor };
}

function asPlugin(name) {
  const { seen, orderFor } = policy();
  const agent = defineAgent({
    name,
    create: () => (market) =>
      merge(
        ...STREAMS.map((name) =>
          market[`${name}$`].pipe(
            tap((event) => seen[name].push(event)),
            ignoreElements(),
          ),
        ),
        market.arrivals$.pipe(map(orderFor)),
      ),
  });
  return { seen, agent };
}

/** What each of these labels sees and earns in `run`. */
async function asPlugins(labels, options, opponents) {
  const plugins = labels.map(asPlugin);
  const { agents } = await run({ ...options, agents: [...plugins.map(({ agent }) => agent), ...opponents] });
  const utilityOf = (label) => agents.find(({ agent }) => agent === label).utility;
  return plugins.map(({ seen }, at) => ({ seen, utility: expect.closeTo(utilityOf(labels[at]), 10) }));
}

function together(env, labels, seed) {
  const learners = labels.map((label) => ({ label, ...policy(), utility: 0 }));
  for (let step = env.reset({ seed }), orders = {}; ; step = env.step(orders)) {
    for (const learner of learners) {
      const observation = step.observations[learner.label];
      for (const name of STREAMS) learner.seen[name].push(...observation[name]);
      orders[learner.label] = observation.arrivals.map(learner.orderFor);
      learner.utility += step.rewards?.[learner.label] ?? 0;
    }
    if (step.terminated) return learners.map(({ seen, utility }) => ({ seen, utility }));
  }
}

function stepwise(env, seed) {
  const { seen, orderFor } = policy();
  let utility = 0;
  for (let step = env.reset({ seed }); ; step = env.step(step.observation.arrivals.map(orderFor))) {
    for (const name of STREAMS) seen[name].push(...step.observation[name]);
    utility += step.reward ?? 0;
    if (step.terminated) return { seen, utility };
  }
}

describe.each(Object.keys(mechanisms))('under %s', (mechanism) => {
  test('a policy sees and earns the same through step as it does as a plugin', () => {
    const same = async ({ traders, patience, seed }, opponents) => {
      const [expected] = await asPlugins(['learner'], { mechanism, traders, patience, seed }, opponents);
      const got = stepwise(await createEnvironment({ mechanism, traders, patience, opponents }), seed);
      expect(got).toEqual(expected);
    };
    const opponents = fc.subarray(['delay', 'random-lie', 'zic']);
    return fc.assert(fc.asyncProperty(truthfulMarkets, opponents, same), cases(12));
  });

  test('several learners see and earn what they would as plugins, in whatever order they are listed', () => {
    const same = async ({ traders, patience, seed }, learners, opponents) => {
      const env = await createSharedEnvironment({ mechanism, traders, patience, opponents, learners });
      expect(together(env, learners, seed)).toEqual(
        await asPlugins(learners, { mechanism, traders, patience, seed }, opponents),
      );
    };
    const learners = fc.shuffledSubarray(['a', 'm', 'zz'], { minLength: 1 });
    return fc.assert(
      fc.asyncProperty(truthfulMarkets, learners, fc.subarray(['delay', 'zic']), same),
      cases(6),
    );
  });
});

test('a sealed book is shown only K + 1 periods later', async () => {
  const env = await createEnvironment({
    mechanism: 'greedy',
    size: 30,
    patience: 3,
    seed: 1,
    opponents: ['truthful'],
  });
  const lags = [];
  for (let step = env.reset(); !step.terminated; step = env.step([])) {
    lags.push(...step.observation.books.map(({ period }) => step.observation.period - period));
  }
  expect(new Set(lags)).toEqual(new Set([4]));
});

test('reset gives a new market each time, and the same series after the same seed', async () => {
  const env = await createEnvironment({ size: 20, interarrival: 0.01, opponents: ['zip'] });
  const series = () =>
    [env.reset({ seed: 5 }), env.reset(), env.reset()].map((opening) => JSON.stringify(opening));
  const first = series();
  expect(new Set(first).size).toBe(3);
  expect(series()).toEqual(first);
});

describe('seeds', () => {
  const options = { size: 20, interarrival: 0.01 };
  const twoMarkets = async (more) => {
    const env = await createEnvironment({ ...options, ...more });
    return [env.reset(), env.reset()];
  };

  test.each([{}, { scenario: 'paper' }])('environments without a seed share no market: %j', async (more) => {
    const openings = [
      ...(await twoMarkets(more)),
      ...(await twoMarkets(more)),
      ...(await twoMarkets({ ...more, seed: 1 })),
    ];
    expect(new Set(openings.map(({ observation }) => JSON.stringify(observation))).size).toBe(6);
  });

  test('the seed that reset returns opens the same market again', async () => {
    const other = await createEnvironment(options);
    for (const opening of await twoMarkets()) expect(other.reset({ seed: opening.seed })).toEqual(opening);
  });

  test('a seed in the options gives the series that it gives to reset', async () => {
    const env = await createEnvironment(options);
    const series = [env.reset({ seed: 5 }), env.reset()];
    expect(series[0].seed).toBe(5);
    expect(await twoMarkets({ seed: 5 })).toEqual(series);
  });

  test('serve names the seed that it drew', async () => {
    const replies = [];
    const input = Readable.from([Buffer.from('{"type":"reset","seed":null}')]);
    await serve(await createEnvironment(options), input, (line) => replies.push(JSON.parse(line)));
    const [{ seed, observation }] = replies;
    expect((await twoMarkets({ seed }))[0].observation).toEqual(observation);
  });
});

describe('mistakes', () => {
  const traders = [buyer('b', 1, 2, 10), seller('s', 1, 2, 4)];
  const open = (options) => createEnvironment({ mechanism: 'greedy', traders, seed: 1, ...options });

  test('a bad order is a fault in the next observation, and a good one may follow', async () => {
    const env = await open();
    env.reset();
    expect(() => env.step(truth(traders[0]))).toThrow('A step takes an array');
    const { observation } = env.step([null, { ...truth(traders[0]), value: '10' }]);
    expect(observation.outcomes.map(({ status }) => status)).toEqual(['rejected', 'rejected']);
    expect(env.step(traders.map(truth)).reward).toBe(6);
  });

  test('a step needs a market that is under way', async () => {
    const env = await open();
    expect(() => env.step([])).toThrow(new InputError('There is no market yet. Call reset to open one.'));
    for (env.reset(); !env.step([]).terminated;);
    expect(() => env.step([])).toThrow('The market is over');
    expect(() => env.reset({ sed: 1 })).toThrow('Did you mean seed?');
  });

  test('an empty market ends at the first step', async () => {
    const env = await open({ traders: [] });
    env.reset();
    expect(env.step([])).toMatchObject({ reward: 0, terminated: true });
  });

  test('an opponent that breaks is named, and ends the market', async () => {
    const create = () => (market) =>
      market.ticks$.pipe(mergeMap(({ period }) => (period === 2 ? null.orders : [])));
    const env = await open({ opponents: [defineAgent({ name: 'broken', create })] });
    env.reset();
    expect(() => env.step([])).toThrow(PluginError);
    expect(() => env.step([])).toThrow('A plugin broke');
  });

  test('an opponent whose orders are rejected gets one notice', async () => {
    const careless = defineAgent({ name: 'careless', create: () => (market) => market.arrivals$ });
    const env = await open({ opponents: [careless] });
    for (const seed of [1, 2]) for (env.reset({ seed }); !env.step([null]).terminated;);
    expect(env.notices).toMatchObject([
      { code: 'orders-rejected', message: expect.stringContaining('careless had 1 order') },
    ]);
  });

  test('serve stops when nobody reads its answers', async () => {
    let answers = 0;
    await serve(await open(), Readable.from([Buffer.from('{}\n'.repeat(9))]), () => ++answers < 2);
    expect(answers).toBe(2);
  });

  test('serve answers each bad line with an error, and the market goes on', async () => {
    const step = JSON.stringify({ type: 'step', orders: traders.map(truth) });
    const bad = [
      '',
      '{oops',
      'null',
      '{"type":"stop"}',
      '{"type":"step"}',
      '{"type":"reset","seed":"1"}',
      'x'.repeat(LONGEST_LINE + 1),
    ];
    const text = [step, '\uFEFF{"type":"reset"}\r', ...bad, step].join('\n');
    const chunks = [text.slice(0, 30), text.slice(30, -40), text.slice(-40)].map((part) => Buffer.from(part));
    const replies = [];
    await serve(await open(), Readable.from(chunks), (line) => replies.push(JSON.parse(line)));
    expect(replies.map(({ type }) => type)).toEqual(['error', 'reset', ...bad.map(() => 'error'), 'step']);
    expect(replies.at(-1).reward).toBe(6);
    expect(replies[6].error).toContain('A step takes an array');
  });
});

describe('several learners', () => {
  const traders = [buyer('b', 1, 1, 10), seller('s', 1, 1, 4)];
  const market = { mechanism: 'greedy', traders, seed: 1 };
  const open = (learners) => createSharedEnvironment({ ...market, learners });
  const truthOf = ({ observations }) =>
    Object.fromEntries(
      Object.entries(observations).map(([label, { arrivals }]) => [label, arrivals.map(truth)]),
    );

  test.each([
    [undefined, 'learners'],
    [[], 'at least one'],
    [['a', 'a'], 'a label of its own'],
  ])('%j are refused', (learners, message) => expect(open(learners)).rejects.toThrow(message));

  test('each kind of environment points to the other', async () => {
    for (const create of [createSharedEnvironment, browser.createSharedEnvironment])
      await expect(create({ label: 'a' })).rejects.toThrow("as in learners: ['a', 'b']");
    await expect(createEnvironment({ learners: ['a'] })).rejects.toThrow('call createSharedEnvironment');
  });

  test('a step that is refused sends no order, whatever the labels are', async () => {
    const env = await open(['__proto__', 'constructor']);
    const orders = truthOf(env.reset());
    expect(() => env.step([])).toThrow('an object of orders by learner');
    expect(() => env.step({ ...orders, constructer: [] })).toThrow('Did you mean constructor?');
    expect(() => env.step({ ...orders, constructor: {} })).toThrow('must be an array');
    const { observations, rewards } = env.step(orders);
    expect(Object.values(rewards)).toEqual([3, 3]);
    expect(Object.values(observations).map(({ outcomes }) => outcomes.length)).toEqual([1, 1]);
  });

  test("a learner cannot act for another's trader, and one that is left out sends nothing", async () => {
    const env = await open(['a', 'b']);
    const { observations } = env.step({ a: truthOf(env.reset()).b });
    expect(observations.a.outcomes).toMatchObject([{ status: 'rejected' }, { status: 'no-order' }]);
    expect(observations.b.outcomes).toMatchObject([{ status: 'no-order' }]);
  });

  test("serve --learner gives what the browser's function gives", async () => {
    const env = await browser.createSharedEnvironment({
      mechanism: 'greedy',
      size: 9,
      interarrival: 0.01,
      learners: ['a', 'b'],
    });
    const opening = env.reset({ seed: 4 });
    const requests = [
      { type: 'reset', seed: 4 },
      { type: 'step', orders: [] },
      { type: 'step', orders: truthOf(opening) },
    ];
    const command = 'serve --mechanism greedy --size 9 --interarrival 0.01 --learner a --learner b';
    const { stdout } = await commandLine(command, {
      input: requests.map((one) => JSON.stringify(one)).join('\n'),
    });
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual([
      { type: 'reset', ...opening },
      { type: 'error', error: expect.stringContaining('by learner') },
      { type: 'step', ...env.step(truthOf(opening)) },
    ]);
    expect(await commandLine(`${command} --label a`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('not both'),
    });
  });
});
