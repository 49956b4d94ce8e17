import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from './cli.js';
import { commandLine } from './in-process.js';
import { FILES } from './config-helpers.js';

const SMALL = '--size 20 --trials 2';

test.each([
  'run --traders market.csv --decimal comma --mechanism greedy --agent ./mine.ts:margin=0.01 --agent zic --agent zic',
  'run --traders market.csv --decimal point --patience 9 --prior 1,0,2',
  `tournament ${SMALL} --agent ./class --mechanism posted-queue:rule=./rule.ts --mechanism ./rule.ts:clearEvery=2`,
  `tournament ${SMALL} --solo --field ./mine.ts --share 0.3 --agent shade --seed 4 --prior 90,50,150`,
  'audit --search 2 --patience 2 --mechanism greedy --agent delay --also pair --examples 1',
  `sweep ${SMALL} --vary smoothing=0.1,0.2 --vary patience=1,2 --mechanism chain-ewma:smoothing=0.5`,
  `tune ${SMALL} --agent ./mine.ts --agent delay --param margin --range 0:0.1 --samples 4 --mechanism greedy`,
  'reproduce --quick --size 10 --trials 1 --tuning-trials 1',
  'check ./mine.ts --mechanism ewma --trials 2',
])('--config on the result of "%s" gives the same bytes', async (command) => {
  const folder = folderWith(FILES);
  const [name] = command.split(' ');
  const flags = name === 'run' ? '--json' : '--json --workers 0';
  const first = await commandLine(`${command} ${flags}`, { cwd: folder });
  expect(first.stdout, first.stderr).toContain('"provenance"');
  writeFileSync(join(folder, 'result.json'), first.stdout);
  const again = await commandLine(`${name} --config result.json ${flags}`, { cwd: folder });
  expect([again.stderr, again.stdout]).toEqual([first.stderr, first.stdout]);
});
