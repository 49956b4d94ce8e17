import { join } from 'node:path';
import { map } from 'rxjs';
import { expect, test } from 'vitest';
import { audit, run, sweep, tournament } from '../../../arenas/node/index.js';
import { mechanisms, simulate, generateTraders } from '../../../engine/index.js';
import { defineAgent } from '../../../sdk/index.js';
import { folderWith } from '../../e2e/cli.js';
import { agentSource } from '../plugins/sources.js';

const small = { size: 30, trials: 3 };
const fileWith = (parts) => join(folderWith({ 'mine.ts': agentSource(parts) }), 'mine.ts');

test.each([
  ['a variable', 'let plays = 0;', 'plays++'],
  ['a global', 'globalThis.plays ??= 0;', 'globalThis.plays++'],
  ['a global under a symbol', "const key = Symbol.for('plays'); globalThis[key] ??= 0;", 'globalThis[key]++'],
])('%s does not outlive a play', async (_, top, count) => {
  const agents = [
    fileWith({ top, create: `const later = ${count} > 0;`, value: 'later ? 0 : trader.value' }),
  ];
  const { results } = await tournament({ ...small, agents: [...agents, 'truthful'], mechanisms: ['greedy'] });
  expect(results[0].differences).toMatchObject([{ mean: 0, low: 0, high: 0 }]);
  const sweeping = { ...small, vary: { patience: [2] } };
  expect((await sweep({ ...sweeping, agents })).rows).toEqual((await sweep(sweeping)).rows);
  const { average } = await audit({ ...small, agents, mechanism: 'greedy', sample: 1, examples: 0 });
  expect(average).toMatchObject([{ gain: 0, gained: 0, lost: 0 }]);
});

test('Math.random follows the seed, also as a file loads and through a kept reference', async () => {
  const top = 'const { random: draw } = Math; const margin = draw() / 10;';
  const agents = [fileWith({ top, value: 'trader.value * (1 - margin) * (1 + draw() / 10)' })];
  const options = { ...small, agents, mechanisms: ['greedy'] };
  const first = await tournament(options);
  expect(await tournament(options)).toEqual(first);
  expect(await tournament({ ...options, workers: 1 })).toEqual(first);
  expect(await run({ size: 30, agents })).toEqual(await run({ size: 30, agents }));
});

test("each plugin and play has its own draws, and the host's are left alone", () => {
  const hostRandom = Math.random;
  const play = (seed, onEvent) => {
    const draws = { a: [], b: [] };
    const agents = Object.keys(draws).map((name) =>
      defineAgent({
        name,
        create: () => (market) =>
          market.arrivals$.pipe(
            map(
              ({ id, departure, value }) => (
                draws[name].push(Math.random()),
                { trader: id, departure, value }
              ),
            ),
          ),
      }),
    );
    simulate({ traders: generateTraders({ size: 5 }), mechanism: mechanisms.greedy, agents, seed, onEvent });
    return draws;
  };
  const draws = play(1);
  expect(new Set([draws, play(2)].flatMap(({ a, b }) => [...a, ...b])).size).toBe(20);

  const hosts = [];
  for (const again of [1, 2])
    expect(
      play(1, () => hosts.push(Math.random())),
      `play ${again}`,
    ).toEqual(draws);
  expect(new Set(hosts).size).toBe(hosts.length);
  expect(Math.random).toBe(hostRandom);
});

test('a clock that is read as the file loads has a notice', async () => {
  const { notices } = await run({
    size: 100,
    agents: [fileWith({ top: 'export const started = Date.now();' })],
  });
  expect(notices).toMatchObject([{ code: 'reads-clock' }]);
});

test("a plugin that replaces one of JavaScript's functions changes nobody else's solo score", async () => {
  const { round } = Math;
  const options = { ...small, solo: true, mechanisms: ['greedy'] };
  const replace = 'Math.round = (x) => x;';
  const [early, late] = [
    fileWith({ name: 'early', top: replace }),
    fileWith({ name: 'late', create: replace }),
  ];
  const { results, disqualified } = await tournament({ ...options, agents: [early, late, 'truthful'] });
  expect(disqualified).toMatchObject([{ problem: expect.stringContaining('replaces Math.round') }]);
  const [{ mean }] = (await tournament({ ...options, agents: ['truthful'] })).results[0].standings;
  expect(results[0].standings).toContainEqual(expect.objectContaining({ agent: 'truthful', mean }));
  expect(Math.round).toBe(round);
});
