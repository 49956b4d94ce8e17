import { expect, test } from 'vitest';
import { folderWith } from '../../e2e/cli.js';
import { commandLine } from '../../e2e/in-process.js';
import { agent, failed, failing, rule } from './check-helpers.js';

const PRICE = `import { definePriceRule } from 'chainmarket/sdk';
export default definePriceRule({ name: 'last', create: () => ({ left }) => left.at(-1)?.value });`;

const MECHANISM = `import { defineMechanism } from 'chainmarket/sdk';
export default defineMechanism({ name: 'shut', create: () => () => ({ matches: [] }) });`;

test("tells each file's kind, and gives the same bytes with any workers", async () => {
  const folder = folderWith({
    'p/a.ts': agent('t.value'),
    'p/m.ts': MECHANISM,
    'p/p.ts': PRICE,
    'p/r.ts': rule('5'),
  });
  const checkWith = (workers) =>
    commandLine(`check p --trials 5 --json --workers ${workers}`, { cwd: folder });
  const [inProcess, pooled] = [await checkWith(0), await checkWith(2)];
  expect(pooled.status, pooled.stderr).toBe(0);
  expect(pooled.stdout).toBe(inProcess.stdout);
  const result = JSON.parse(pooled.stdout);
  expect(result).toMatchObject({ format: 1, command: 'check', passed: true, config: { trials: 5, seed: 1 } });
  expect(result.results.map(({ kind }) => kind)).toEqual([
    'agent',
    'mechanism',
    'price-rule',
    'matching-rule',
  ]);
});

test('a plugin that hangs or exits fails, and the others are still checked', async () => {
  const results = await failing('./hang.ts ./exit.ts truthful --workers 2 --time-limit 3', {
    'hang.ts': agent('spin()', 'function spin() { for (;;); }'),
    'exit.ts': agent('process.exit(0)'),
  });
  expect(results.map(({ passed }) => passed)).toEqual([false, false, true]);
  expect(failed(results[0])).toMatchObject([{ name: 'finishes', failure: { input: null } }]);
  expect(failed(results[1])[0].failure.problem).toContain('process.exit');
});
