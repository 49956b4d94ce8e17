import { expect, test } from 'vitest';
import { tournament } from '../../arenas/node/index.js';
import { folderWith } from './cli.js';
import { commandJson, commandLine } from './in-process.js';

const SMALL = '--size 100 --trials 3';

const agentFile = (name, value) => `
import { defineAgent } from 'chainmarket/sdk';
import { map } from 'rxjs';
export default defineAgent({
  name: '${name}',
  create: () => (market) =>
    market.arrivals$.pipe(map(({ id, departure, value }) => ({ trader: id, departure, value: ${value} }))),
});`;

test('with no plugin named, it ranks six strategies under Chain, as the library does', async () => {
  const result = await commandJson(`tournament ${SMALL}`);
  expect(result.results.map(({ mechanism, standings }) => [mechanism, standings.length])).toEqual([
    ['chain-mcafee', 6],
  ]);
  expect(result).toEqual(await tournament({ size: 100, trials: 3 }));
});

test('a folder enters each of its agents, and an invalid order counts against its own', async () => {
  const folder = folderWith({
    'class/honest.ts': agentFile('honest', 'value'),
    'class/sloppy.ts': agentFile('sloppy', 'NaN'),
    'class/_shared.ts': 'export const margin = 0.1;',
    'class/honest.test.ts': 'throw new Error("not an agent");',
  });
  const { standings } = (
    await commandJson(`tournament ${SMALL} --agent ./class --agent truthful`, { cwd: folder })
  ).results[0];
  const of = (label) => standings.find(({ agent }) => agent === label);
  expect(standings.map(({ agent }) => agent).toSorted()).toEqual(['honest', 'sloppy', 'truthful']);
  // Each entrant plays each of the 200 traders once in each of the 3 trials.
  expect(of('sloppy')).toMatchObject({ mean: 0, faults: 600, traded: 0 });
  expect(of('honest').faults).toBe(0);
  expect(of('honest').tiedWith).toContain('truthful');
});

test('the order of flags changes no byte', async () => {
  const flags = ['--agent zic', '--mechanism greedy', '--agent shade', '--mechanism blum', '--agent zic'];
  const play = (order) => commandLine(`tournament ${SMALL} --json ${order.join(' ')}`);
  const [forward, backward] = [await play(flags), await play(flags.toReversed())];
  expect(JSON.parse(forward.stdout).config.agents.map(({ label }) => label)).toEqual([
    'shade',
    'zic',
    'zic#2',
  ]);
  expect(backward.stdout).toBe(forward.stdout);
});
