import { join } from 'node:path';
import { expect, test } from 'vitest';
import { namer } from '../../../arenas/report/plugin-names.js';
import { optionsOf, run, tournament } from '../../../arenas/node/index.js';
import { distinctLabels } from '../../../engine/configure.js';
import { folderWith } from '../../e2e/cli.js';
import { withSummary } from '../tournament/helpers.js';

/** An agent with a parameter of free text. It draws random numbers both as it loads and as it plays. */
function botFile(tag = 'z.string()') {
  const source = `import { defineAgent } from 'chainmarket/sdk';
import { map } from 'rxjs';
import { z } from 'zod';
const offset = Math.random();
export default defineAgent({
  name: 'bot',
  params: z.object({ tag: ${tag} }),
  create: ({ random }) => (market) =>
    market.arrivals$.pipe(map(({ id, departure, value }) => ({ trader: id, departure, value: value + offset + random() }))),
});`;
  return join(folderWith({ 'bot.ts': source }), 'bot.ts');
}

const MARKET = { mechanisms: ['greedy'], size: 20, trials: 2 };

test.each([[['a#1']], [['a#1', 'a#1']], [['a', 'a#2']], [['a', 'a', 'a#2']], [['#2', '#2#2']]])(
  'the tags %j are unchanged when a result is run again',
  async (tags) => {
    const file = botFile();
    const agents = tags.map((tag) => `${file}:tag=${tag}`);
    const result = await run({ agents, size: 10 });
    expect(optionsOf(result).agents).toEqual(agents);
    expect(await run(optionsOf(result))).toEqual(result);
  },
);

test('so is a tag that its schema transforms', async () => {
  const agent = `${botFile('z.string().transform((text) => text.length)')}:tag=a`;
  const agents = [agent, `${agent}#2`, `${agent}#2`];
  expect(optionsOf(await run({ agents, size: 10 })).agents).toEqual(agents);
});

test("a copy does not take another agent's label", () => {
  expect(distinctLabels(['b:t=a', 'b:t=a', 'b:t=a#2', 'b:t=a#2'])).toEqual([
    'b:t=a',
    'b:t=a#3',
    'b:t=a#2',
    'b:t=a#2#2',
  ]);
});

test('alone among the field, copies draw the same numbers, and agents with other tags do not', async () => {
  const file = botFile();
  const agents = ['a', 'a#1', 'a#1'].map((tag) => `${file}:tag=${tag}`);
  const { results } = await tournament({ ...MARKET, agents, solo: true });
  const means = Object.fromEntries(results[0].standings.map(({ agent, mean }) => [agent, mean]));
  expect(means['bot:tag=a#1#2']).toBe(means['bot:tag=a#1']);
  expect(means['bot:tag=a']).not.toBe(means['bot:tag=a#1']);
});

test('reports show a whole tag', async () => {
  const [one, other] = [botFile(), botFile()];
  const agents = [`${one}:tag=a#1`, `${other}:tag=a#7`];
  const mechanisms = ['greedy', 'chain-ewma'];
  const { result, summary } = await withSummary({ ...MARKET, agents, mechanisms });
  const names = [`bot:tag=a#1 (${one})`, `bot:tag=a#7 (${other})`];
  expect(['bot:tag=a#1', 'bot:tag=a#7'].map(namer(result.config.agents))).toEqual(names);
  const places = summary.sections.find(({ title }) => title === 'Places');
  expect(places.table.rows.map(([name]) => name).sort()).toEqual(names);
});
