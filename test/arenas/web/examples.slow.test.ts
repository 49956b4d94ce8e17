import { describe, expect, it } from 'vitest';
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

it('lets a learnt lie answer where simple lies fail and many gain with hindsight', async () => {
  const first = EXAMPLES.get('my-agent.ts').bench;
  const bench = { ...first, mechanism: 'naive-trade-reduction' };
  const { summary, json, exploitJson } = await play('audit', bench);
  const [{ gain }] = JSON.parse(exploitJson).results;
  expect(JSON.parse(json).average.filter(({ pays }) => pays)).toEqual([]);
  expect(summary.answer).toMatch(/^Under naive-trade-reduction, does lying pay on average\? Yes\. /);
  expect(summary.answer).toContain(`learnt for this market earns ${(100 * gain).toFixed(1)}% more`);
  expect(exploitJson).toBe((await play('exploit', bench)).json);
});

describe('a missing return', () => {
  const types = createTypeService(declarations());
  const firstWarning = (file, ...edits) =>
    types.warnings(edits.reduce((code, edit) => code.replace(...edit), EXAMPLES.get(file).bench.code))[0];
  const TAP = [
    ['{ map }', '{ map, tap }'],
    ['.pipe(', '.pipe(tap(() => { console.log(1); }),'],
  ];

  it.each([
    ['a strategy', 8, 'follower.ts', ['return market', 'market']],
    ['create', 23, 'haggler.ts', ['return everyP', 'everyP']],
    ["map's function", 13, 'my-agent.ts', ...TAP, ['=> ({', '=> { const order = {'], ['})),', '}; }),']],
    ['a helper', 10, 'haggler.ts', ['return {', 'const order = {']],
    ['a typed helper', 10, 'haggler.ts', ['number) {', 'number): object {'], ['return {', 'const order = {']],
    ['a price rule', 12, 'last-value.ts', ['left.at(-1)?.value', '{ left.at(-1)?.value; }']],
    ['one branch of a matching rule', 8, 'second-price.ts', ['return [{', '[{']],
  ])('in %s is told at line %i', (_, line, file, ...edits) => {
    expect(firstWarning(file, ...edits)).toMatchObject({
      line,
      message: expect.stringMatching(/^A return is missing/),
    });
  });

  it('is told from a return that ends its line, and from a value that is undefined', () => {
    expect(firstWarning('follower.ts', ['return market', 'return\nmarket'])).toMatchObject({
      line: 13,
      message: expect.stringContaining('same line'),
    });
    expect(firstWarning('my-agent.ts', ...TAP, ['trader: id', 'trader: [id].at(0)']).message).toContain(
      'not assignable',
    );
  });
});
