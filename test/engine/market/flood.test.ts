import { map, merge, mergeMap, Observable, of, range, repeat, Subject, tap } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { createEnvironment } from '../../../arenas/node/index.js';
import { configure } from '../../../engine/configure.js';
import { mechanisms, PluginError } from '../../../engine/index.js';
import { fixedMarkets, trainAndPlay } from '../../../engine/market/market-spec.js';
import { populationOf } from '../../../engine/traders/from-list.js';
import { holdUntil } from '../../../sdk/index.js';
import { cli, folderWith } from '../../e2e/cli.js';
import { hasPython } from '../../e2e/python.js';
import { buyer } from '../markets.js';
import { agentOf, orderOf } from './watching.js';

const ONE = [buyer('b', 2, 4, 9)];
const ORDER = orderOf(ONE[0]);
const play = (strategy, { traders = ONE, mechanism = 'open-outcry', latency = 0 } = {}) =>
  trainAndPlay({
    markets: fixedMarkets(populationOf(traders), 1),
    mechanism: configure(mechanisms[mechanism]),
    agents: [{ ...configure(agentOf(strategy)), latency }],
  }).agentStats[0];

/** Stands for an endless loop, but lets the test end if nothing interrupts it. */
function loop(step) {
  for (let turn = 0; turn < 200_000; turn++) step();
  loop.ranOut = true;
}
const onArrival = (market, step) =>
  new Observable((orders) => market.arrivals$.subscribe(() => loop(() => step(orders))));
const flood = (market, order = ORDER) => onArrival(market, (orders) => orders.next(order));
const copy = map((order) => ({ ...order }));

describe('an endless loop of orders is interrupted, and its agent is broken', () => {
  test.each([
    ['in a subscriber', flood],
    ['in a sealed market', flood, { mechanism: 'chain-mcafee' }],
    ['with latency', flood, { latency: 1 }],
    ['if they are invalid', (market) => flood(market, null)],
    [
      'behind operators',
      (market) => merge(flood(market).pipe(copy, copy, copy), market.ticks$.pipe(mergeMap(() => []))),
    ],
    [
      'behind holdUntil',
      (market) =>
        flood(market).pipe(
          holdUntil(market, () => 0),
          copy,
        ),
    ],
    [
      'through a subject',
      (market) => {
        const orders = new Subject();
        market.arrivals$.subscribe(() => loop(() => orders.next(ORDER)));
        return orders.pipe(copy, copy, copy);
      },
    ],
    [
      'if it catches every error, but reads the period',
      (market) =>
        onArrival(market, (orders) => {
          const { period } = market;
          try {
            orders.next({ ...ORDER, departure: period });
          } catch {
            // It carries on.
          }
        }),
    ],
    [
      'made by range',
      (market) => market.arrivals$.pipe(mergeMap(() => range(0, 200_000).pipe(map(() => ORDER)))),
    ],
  ])('%s', (_name, strategy, options) => {
    loop.ranOut = false;
    expect(() => play(strategy, options)).toThrow(
      /tested broke: in period 2, it sent more than 101,000 orders.*holdUntil/,
    );
    expect(loop.ranOut).toBe(false);
  });

  test('made by repeat, which overflows the stack first', () => {
    const strategy = (market) => market.arrivals$.pipe(mergeMap(() => of(ORDER).pipe(repeat(200_000))));
    // Where the overflow strikes depends on how deep the stack was.
    const atDepth = (depth) => (depth > 0 ? [...atDepth(depth - 1)] : [play(strategy)]);
    for (let depth = 0; depth < 10; depth++) expect(() => atDepth(depth)).toThrow(PluginError);
  });

  test('before the market opens', () => {
    expect(() => play(() => new Observable((orders) => loop(() => orders.next(ORDER))))).toThrow(
      'broke: it sent more than 100,000 orders',
    );
  });
});

test('the limit is for each period, and grows with the most traders that were there at once', () => {
  // Two are there at once, and the third comes after they have left: 100,000 + 2 × 1,000.
  const traders = [buyer('a', 1, 1, 9), buyer('b', 1, 1, 9), buyer('c', 3, 5, 9)];
  const sending = (count) => (market) =>
    market.ticks$.pipe(
      mergeMap(({ period }) => range(0, period === 4 || period === 5 ? count : 0)),
      map(() => orderOf(traders[2])),
    );
  expect(play(sending(102_000), { traders })).toMatchObject({ orders: 204_000, faults: 0 });
  expect(() => play(sending(102_001), { traders })).toThrow('in period 4, it sent more than 102,000');
});

test("an environment's learner has the limit too, and can start again", async () => {
  let released = 0;
  const opponent = agentOf((market) =>
    market.arrivals$.pipe(map(orderOf), tap({ unsubscribe: () => released++ })),
  );
  const environment = await createEnvironment({ traders: ONE, opponents: [opponent] });
  environment.reset({ seed: 1 });
  expect(() => environment.step(new Array(101_001).fill(ORDER))).toThrow(PluginError);
  expect(released).toBe(1);
  environment.reset({ seed: 1 });
  expect(environment.step([]).terminated).toBe(false);
});

test('a file is named with its line, in this process and in a child', () => {
  const folder = folderWith({
    'spin.ts': `import { defineAgent } from 'chainmarket/sdk';
import { map, Subject } from 'rxjs';
export default defineAgent({ name: 'spin', create: () => (market) => {
  const orders = new Subject();
  market.arrivals$.subscribe(({ id }) => { for (;;) orders.next(id); });
  return orders.pipe(map(String), map(String), map(String), map((trader) => ({ trader })));
} });`,
  });
  const reported = /holdUntil[^]*spin\.ts:5/;
  expect(cli('run --size 5 --agent ./spin.ts', folder).stderr).toMatch(reported);
  const { stdout } = cli(
    'tournament --size 5 --trials 2 --workers 1 --mechanism greedy --agent ./spin.ts --agent truthful --agent shade --json',
    folder,
  );
  expect(stdout).toMatch(reported);
});

test.runIf(hasPython)('a program has the limit too', () => {
  const folder = folderWith({
    'many.py':
      'import sys\nfor line in sys.stdin:\n    if \'"step"\' in line: print([0] * 200000, flush=True)\n',
  });
  expect(cli('run --size 5 --agent ./many.py', folder).stderr).toMatch(
    /many broke: .*its limit for one period/,
  );
});
