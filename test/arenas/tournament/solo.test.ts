import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { map } from 'rxjs';
import { expect, test } from 'vitest';
import { tournament } from '../../../arenas/node/index.js';
import { defineAgent } from '../../../sdk/index.js';
import { folderWith } from '../../e2e/cli.js';
import { agentSource } from '../plugins/sources.js';

const solo = { solo: true, size: 60, trials: 4, mechanisms: ['posted-queue'] };
const claiming = (name, valueOf) =>
  defineAgent({
    name,
    create:
      ({ random }) =>
      (market) =>
        market.arrivals$.pipe(
          map((own) => ({ trader: own.id, departure: own.departure, value: valueOf(own, random) })),
        ),
  });
const figuresOf = ({ results }) =>
  results[0].standings.map(({ mean, low, high, asBuyer, harm }) => ({ mean, low, high, asBuyer, harm }));

test('follows a worked example', async () => {
  // The optimum is 8. The entrant asks for 2 more: as the buyer it pays 5, as the seller it gets 7. Either way it
  // earns 5 for half of the traders, and leaves the other 3 in place of 4.
  const traders = [
    { id: 'b', side: 'buyer', arrival: 1, departure: 1, value: 10 },
    { id: 's', side: 'seller', arrival: 1, departure: 1, value: 2 },
  ];
  const grasping = claiming('grasping', ({ side, value }) => value + (side === 'buyer' ? -2 : 2));
  const { results } = await tournament({
    solo: true,
    traders,
    mechanisms: ['greedy'],
    agents: ['truthful', grasping],
  });
  expect(results[0].standings).toMatchObject([
    { agent: 'grasping', mean: 10 / 8, harm: 1 / 4, place: 1 },
    { agent: 'truthful', mean: 1, harm: 0, place: 2 },
  ]);
});

test('no other entrant moves a score by a bit, not even one of the same name', async () => {
  const noisy = claiming(
    'noisy',
    ({ value }, random) => value * (0.9 + 0.1 * random() + 0.1 * Math.random()),
  );
  const alone = figuresOf(await tournament({ ...solo, agents: [noisy, 'shade'] }));
  const agents = [claiming('noisy', () => 1e9), claiming('broken', () => undefined.value), noisy, 'shade'];
  expect(figuresOf(await tournament({ ...solo, agents }))).toEqual(expect.arrayContaining(alone));
});

test('the share and the field are as given', async () => {
  const seen = { own: 0, field: 0 };
  const counting = (name) => claiming(name, ({ value }) => (seen[name]++, value));
  await tournament({ ...solo, trials: 1, share: 0.25, agents: [counting('own')], field: counting('field') });
  // The field also plays the whole market once, for harm.
  expect(seen).toEqual({ own: 30, field: 90 + 120 });
});

test('gives the same bytes in children and from its journal, and saves each trial', async () => {
  const folder = folderWith({
    'mine.ts': agentSource({ value: 'trader.value * (0.9 + 0.2 * Math.random())' }),
  });
  const options = { ...solo, agents: [join(folder, 'mine.ts'), 'truthful'], headToHead: true };
  const here = await tournament(options);
  const out = join(folder, 'out');
  expect(await tournament({ ...options, workers: 2, out })).toEqual(here);
  expect(await tournament({ ...options, out })).toEqual(here);

  const [header, ...rows] = readFileSync(join(out, 'trials.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const meanOf = (column) =>
    rows.filter((row) => row[3] === 'mine').reduce((sum, row) => sum + row[header.indexOf(column)] / 4, 0);
  const { mean, asBuyer, asSeller } = here.results[0].standings.find(({ agent }) => agent === 'mine');
  expect(['score', 'as buyer', 'as seller'].map(meanOf)).toEqual(
    [mean, asBuyer, asSeller].map((figure) => expect.closeTo(figure, 12)),
  );
});

test('its options are refused without it', async () => {
  await expect(tournament({ share: 0.2 })).rejects.toThrow('share is for solo');
  await expect(tournament({ field: 'zip' })).rejects.toThrow('field is for solo');
  await expect(tournament({ solo: true, share: 10 })).rejects.toThrow('share must be below 1');
});
