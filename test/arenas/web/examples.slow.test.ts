import { expect, it } from 'vitest';
import { declarations } from '../../../.ci/declarations.mjs';
import { compile } from '../../../arenas/web/playground/types/compile.js';
import { createTypeService } from '../../../arenas/web/playground/types/service.js';
import { EXAMPLES } from '../../../arenas/web/playground/work/examples.js';
import { REPAIRS } from '../../../arenas/web/playground/work/tour.js';
import { editorFile } from '../../../arenas/web/playground/worker/editor-file.js';
import { perform } from '../../../arenas/web/playground/worker/perform.js';

const play = (command, bench) =>
  perform({ command, bench }, editorFile(`./${bench.file}`, compile(bench.code)), () => undefined);

it('finds no type error in an example, and knows every package that a file may import', () => {
  const types = createTypeService(declarations());
  for (const { bench } of EXAMPLES.values()) expect(types.warnings(bench.code), bench.file).toEqual([]);
  for (const [name, from] of [
    ['simulate', 'chainmarket/engine'],
    ['truthful', 'chainmarket/agents'],
    ['map', 'rxjs/operators'],
    ['z', 'zod'],
  ]) {
    const code = `import { ${name} } from '${from}'; const log = (x) => console.log(x); log(${name}.nothing);`;
    expect(types.warnings(code).map(({ message }) => message)).toEqual([
      expect.stringContaining("Property 'nothing' does not exist"),
    ]);
  }
});

it.each([...EXAMPLES])('%s opens on a market with trades, and with no notice', async (_, { bench }) => {
  const { trades, notices } = JSON.parse((await play('run', bench)).json);
  expect(trades).toBeGreaterThan(5);
  expect(notices).toEqual([]);
});

const rule = (name, changes) => ({ ...EXAMPLES.get(name).bench, ...changes });

// The paper's proof has a gap, which the strict variant and the posted queue close.
it.each([
  ['the price rule', rule('last-value.ts'), 'Yes'],
  [
    'that rule in the queue',
    rule('last-value.ts', { mechanism: 'posted-queue', mechanismParams: { rule: './last-value.ts' } }),
    'No',
  ],
  ['the matching rule', rule('second-price.ts'), 'Yes'],
  ['its strict variant', rule('second-price.ts', { mechanismParams: { variant: 'strict' } }), 'No'],
  ...REPAIRS.map(({ label, bench }) => [label, bench, 'No']),
])('gives the right verdicts for %s', async (_, bench, hindsight) => {
  const { summary, showsGap } = await play('audit', {
    ...bench,
    settings: { ...bench.settings, trials: '6' },
  });
  expect(summary.answer.match(/(?<=\? )\w+/g), summary.answer).toEqual(['No', hindsight]);
  expect(showsGap).toBe(hindsight === 'Yes');
});

it('gives no bare no where simple lies fail and a learnt one pays', async () => {
  const bench = { ...EXAMPLES.get('my-agent.ts').bench, mechanism: 'naive-trade-reduction' };
  const { summary } = await play('audit', { ...bench, settings: { ...bench.settings, trials: '6' } });
  expect(summary.answer.split('\n')[0]).toMatch(/\? Not tested in full\. .*use exploit\.$/);
  expect((await play('exploit', bench)).summary.answer).toContain('lying pays');
});
