import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { delay, map, merge, mergeMap, range } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { truthful, zip } from '../../../agents/index.js';
import { assertAgent, assertAgentAsync } from '../../../arenas/check/testing/assertions.js';
import {
  audit,
  check,
  createEnvironment,
  exploit,
  run,
  sweep,
  tournament,
  tune,
} from '../../../arenas/node/index.js';
import { InputError, mechanisms, PluginError, simulate } from '../../../engine/index.js';
import { defineAgent, everyPeriod } from '../../../sdk/index.js';
import { buyer, seller } from '../markets.js';
import { agentOf, honestly, orderOf, watching } from './watching.js';

const traders = [1, 2, 3, 4].flatMap((at) => [buyer(`b${at}`, 2, 3, 9), seller(`s${at}`, 2, 3, 1)]);
const truth = ({ arrivals }) => arrivals.map(orderOf);
const aWhile = () => sleep(crypto.getRandomValues(new Uint8Array(1))[0] % 3);

/** One policy, which learns and draws from both random streams, in the three forms that an agent can take. */
function policyAs(form, name = 'policy') {
  return defineAgent({
    name,
    training: 1,
    params: z.object({ start: z.number().min(0).max(0.1).default(0.05) }),
    create({ params, random }) {
      let margin = params.start;
      const learn = ({ status }) => (margin *= status === 'traded' ? 1.05 : 0.95);
      const order = (trader) => {
        const share = margin * random() * Math.random() * (trader.side === 'buyer' ? -1 : 1);
        return { ...orderOf(trader), value: trader.value * (1 + share) };
      };
      const decide = ({ arrivals, outcomes }) => (outcomes.forEach(learn), arrivals.map(order));
      if (form === 'function') return everyPeriod(decide);
      if (form === 'waiting')
        return everyPeriod(async (seen) => (seen.arrivals.length > 0 && (await aWhile()), decide(seen)));
      return (market) => (market.outcomes$.subscribe(learn), market.arrivals$.pipe(map(order)));
    },
  });
}

describe('a policy gives the same result as a stream, as a function, and as one that waits', () => {
  const small = { size: 16, trials: 2 };
  const both = (form) => [policyAs(form), policyAs(form, 'twin'), 'zic'];
  test.each([
    ['run', (form) => run({ size: 40, mechanism: 'continuous', agents: both(form), latency: { twin: 1 } })],
    [
      'tournament',
      (form) => tournament({ ...small, agents: both(form), mechanisms: ['open-outcry'], headToHead: true }),
    ],
    ['solo', (form) => tournament({ ...small, agents: both(form), field: policyAs(form), solo: true })],
    [
      'audit',
      (form) =>
        audit({
          ...small,
          mechanism: 'greedy',
          agents: [policyAs(form)],
          share: 0.5,
          sample: 1,
          alone: true,
        }),
    ],
    [
      'sweep',
      (form) => sweep({ ...small, agents: both(form), mechanisms: ['greedy'], vary: { patience: [2] } }),
    ],
    [
      'evolution',
      (form) =>
        tournament({
          size: 8,
          trials: 1,
          agents: [policyAs(form), 'zic'],
          mechanisms: ['greedy'],
          evolve: true,
          groups: 2,
        }),
    ],
    [
      'tune',
      (form) =>
        tune({
          size: 8,
          trials: 2,
          tuningTrials: 1,
          samples: 4,
          agents: [policyAs(form)],
          param: 'start',
          mechanism: 'greedy',
        }),
    ],
    ['exploit', (form) => exploit({ ...small, mechanisms: ['greedy'], field: policyAs(form) })],
  ])('in %s', async (_, command) => {
    const expected = await command('stream');
    expect(await command('function')).toEqual(expected);
    expect(await command('waiting')).toEqual(expected);
  });

  test('while other markets wait too, and the program around them draws from Math.random', async () => {
    const play = (form, seed) => run({ size: 30, seed, agents: [policyAs(form)], mechanism: 'greedy' });
    const expected = [await play('stream', 1), await play('stream', 2)];
    const timer = setInterval(() => Math.random(), 0);
    expect(await Promise.all([play('waiting', 1), play('waiting', 2)])).toEqual(expected);
    clearInterval(timer);
  });
});

test('the observations hold every event of the streams once, and the market follows them', () => {
  const seen = [];
  const watcher = watching(
    everyPeriod((observation, market) => {
      seen.push({ ...structuredClone(observation), clock: market.period });
      return truth(observation);
    }),
  );
  simulate({ traders, mechanism: mechanisms.greedy, agents: [watcher.agent] });
  expect(seen.map(({ period, clock }) => [period, clock])).toEqual([1, 2, 3, 4, 5].map((at) => [at, at]));
  for (const stream of ['arrivals', 'books', 'fills', 'outcomes']) {
    expect(watcher.on(stream)).not.toEqual([]);
    expect(seen.flatMap((one) => one[stream])).toEqual(watcher.on(stream).map(({ event }) => event));
  }
});

test("a function is blamed for claims out of scale unless it reads other agents' prices", async () => {
  const inCents = (trader) => ({ ...orderOf(trader), value: 100 * trader.value });
  const blamed = async (decide) => {
    const agents = [
      agentOf((market) => market.arrivals$.pipe(map(inCents)), 'first'),
      agentOf(everyPeriod(decide)),
    ];
    const { notices } = await run({ size: 100, agents, mechanism: 'greedy' });
    return notices.some(({ code, message }) => code === 'out-of-scale' && message.startsWith('tested'));
  };
  const later = ({ period, arrivals }) => arrivals.map(period > 20 ? inCents : orderOf);
  expect(await blamed(later)).toBe(true);
  expect(await blamed((seen) => (seen.fills, later(seen)))).toBe(false);
});

test('an observation prints and copies as plain data', () => {
  let first;
  simulate({
    traders,
    mechanism: mechanisms.greedy,
    agents: [agentOf(everyPeriod((seen) => ((first ??= seen), [])))],
  });
  const plain = { period: 1, arrivals: [], books: [], fills: [], outcomes: [] };
  expect(inspect(first)).toBe(inspect(plain));
  expect([{ ...first }, JSON.parse(JSON.stringify(first))]).toStrictEqual([plain, plain]);
});

test('two functions of one agent are both awaited', async () => {
  const half = (side) =>
    everyPeriod(
      async ({ arrivals }) => (await aWhile(), arrivals.filter((one) => one.side === side).map(orderOf)),
    );
  const agent = agentOf((market) => merge(half('buyer')(market), half('seller')(market)));
  expect(await run({ traders, mechanism: 'greedy', agents: [agent] })).toMatchObject({ trades: 4 });
});

test('a value that was not awaited is called a promise', async () => {
  const hasty = everyPeriod(({ arrivals }) =>
    arrivals.map(({ id, departure, value }) => ({ trader: id, departure, value: Promise.resolve(value) })),
  );
  const { notices } = await run({ traders, agents: [agentOf(hasty)] });
  expect(notices.find(({ code }) => code === 'orders-rejected').message).toContain('not a promise');
});

describe('an agent has broken, at a line of its own, if its function', () => {
  const never = () => new Promise(() => undefined);
  test.each([
    ['throws', () => null.field, /in period 1, Cannot read/],
    ['rejects', async () => (await aWhile(), null.field), /in period 1, Cannot read/],
    ['rejects with no stack', () => Promise.reject('no luck'), /in period 1, no luck/],
    ['never answers', never, /time limit of 0.05 s/],
    ['returns nothing', async () => undefined, /returned nothing/],
    ['returns one order', () => ({ trader: 'b1' }), /returned an object. Return an array/],
    ['returns an array of promises', () => [never()], /Promise\.all/],
    ['sends too many orders', async () => new Array(1e6).fill({}), /more than/],
  ])('%s', async (how, decide, message) => {
    const agents = [agentOf(everyPeriod(decide)), truthful];
    const timeLimit = decide === never ? 0.05 : 100;
    const error = await run({ traders, agents, timeLimit }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(PluginError);
    expect(error).toMatchObject({ plugin: { label: 'tested' }, message: expect.stringMatching(message) });
    if (!how.includes('many')) expect(error.cause.stack).toContain('waiting.test.ts');
  });
});

test.each([
  ['delay', (market) => honestly(market).pipe(delay(0))],
  ['mergeMap', (market) => market.arrivals$.pipe(mergeMap(async (trader) => orderOf(trader)))],
  ['a late error', (market) => range(1).pipe(mergeMap(async () => market.nothing.here))],
])('a stream with %s breaks in the same way whether or not a rival waits', async (_, strategy) => {
  const beside = (rival) =>
    run({ traders, agents: [agentOf(strategy), rival] }).catch(({ message }) => message);
  const message = await beside(truthful);
  expect(message).toMatch(/tested broke.*everyPeriod.*holdUntil/);
  expect(
    await beside(
      agentOf(
        everyPeriod(async (seen) => (await sleep(3), truth(seen))),
        'rival',
      ),
    ),
  ).toBe(message);
});

describe('where nothing can wait, the error says what can', () => {
  const agent = agentOf(everyPeriod(async () => null.field));
  test('simulate', () => {
    const play = () => simulate({ traders, mechanism: mechanisms.greedy, agents: [agent] });
    expect(play).toThrow(InputError);
    expect(play).toThrow('await run(');
  });
  test.each([0, 1])('an environment, with %i training markets', async (training) => {
    const environment = await createEnvironment({ traders, opponents: [{ ...agent, training }] });
    expect(() => environment.reset()).toThrow(/tested returned a promise.*await run\(/);
  });
  test('assertAgent', () => expect(() => assertAgent(agent)).toThrow('await assertAgentAsync('));
});

describe('the checks', () => {
  test('are the same for an agent that waits', async () => {
    const expected = assertAgent(agentOf(everyPeriod(truth)), { trials: 5 });
    const waiting = agentOf(everyPeriod(async (seen) => truth(seen)));
    expect(await assertAgentAsync(waiting, { trials: 5 })).toEqual(expected);
    expect((await check({ plugins: [waiting], trials: 5 })).results[0].checks).toEqual(expected);
  });

  test('shrink its faults', async () => {
    const decide = async ({ arrivals }) =>
      arrivals.map((trader) => ({ ...orderOf(trader), value: trader.value > 6 ? -1 : 1 }));
    const { failed } = await assertAgentAsync(agentOf(everyPeriod(decide)), { trials: 20 }).catch((e) => e);
    expect(failed[0].failure.input.traders).toMatchObject([{ value: 7 }]);
  });

  test('wait only once for an answer that never comes', async () => {
    let calls = 0;
    const agent = agentOf(everyPeriod(() => new Promise(() => calls++)));
    const { results } = await check({ plugins: [agent], timeLimit: 0.02 });
    expect([results[0].checks[0].name, results[0].checks[0].status, calls]).toEqual([
      'finishes',
      'failed',
      1,
    ]);
  });
});

describe('a notice names the agents that wait and do not repeat themselves', () => {
  const chance = () => crypto.getRandomValues(new Uint32Array(1))[0] / 2 ** 40;
  const fickle = (name) =>
    agentOf(
      everyPeriod(async ({ arrivals }) =>
        arrivals.map((one) => ({ ...orderOf(one), value: one.value + chance() })),
      ),
      name,
    );
  /** Its orders differ between plays only because it copies the others'. */
  const copier = agentOf(
    everyPeriod(async ({ arrivals, books }) =>
      arrivals.map((one) => ({ ...orderOf(one), value: books.at(-1)?.bids[0]?.value ?? one.value })),
    ),
    'copier',
  );
  const named = ({ notices }) =>
    notices.filter(({ code }) => code === 'unrepeatable').map(({ message }) => message.split(' ')[0]);
  const size = 60;
  const agents = [fickle('a'), copier, zip];

  test.each([
    ['run', () => run({ size, agents, mechanism: 'open-outcry' })],
    ['tournament', () => tournament({ size, agents, trials: 2, mechanisms: ['open-outcry'] })],
    ['solo', () => tournament({ size, agents: [zip, fickle('a')], trials: 2, solo: true })],
    ['audit', () => audit({ size, agents, trials: 2, sample: 1 })],
    ['sweep', () => sweep({ size, agents, trials: 2, mechanisms: ['greedy'], vary: { patience: [2] } })],
    ['exploit', () => exploit({ size, field: fickle('a'), trials: 2, mechanisms: ['greedy'] })],
  ])('in %s', async (_, command) => expect(named(await command())).toEqual(['a']));

  test('all of them, at the cost of ten more answers each', async () => {
    let answers = 0;
    const counted = everyPeriod(async (seen) => (seen.arrivals.length > 0 && answers++, truth(seen)));
    const many = Array.from({ length: 30 }, (_, at) => buyer(`b${at}`, at + 1, at + 1, 5));
    await run({ traders: many, agents: [agentOf(counted)] });
    expect(answers).toBe(40);
    expect(named(await run({ size, agents: [fickle('a'), fickle('b')] }))).toEqual(['a', 'b']);
  });
});
