import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../arenas/node/cli/command-line.js';
import { bin, cli, cliJson, folderWith, root } from './cli.js';

/** A project with a package of its own, which has the same rxjs as we do. */
function project(files) {
  const folder = folderWith({ 'node_modules/mine/package.json': '{ "main": "index.mjs" }', ...files });
  symlinkSync(join(root, 'node_modules/rxjs'), join(folder, 'node_modules/rxjs'));
  symlinkSync(root, join(folder, 'node_modules/chainmarket'));
  return folder;
}

test("a plugin, its packages and the command's engine have one rxjs, however they ask for it", () => {
  const folder = project({
    'node_modules/mine/index.mjs': `export { Observable, Subject } from 'rxjs';
      export { default as required } from './required.cjs';
      export { truthful } from 'chainmarket/agents';`,
    'node_modules/mine/required.cjs': `module.exports = require('rxjs/internal/BehaviorSubject').BehaviorSubject;`,
    'agent.ts': `import assert from 'node:assert/strict';
      import { defineAgent } from 'chainmarket/sdk';
      import rxjs, { map, Observable, Subject } from 'rxjs';
      import * as operators from 'rxjs/operators';
      import * as mine from 'mine';
      assert.deepEqual([mine.Observable, mine.Subject, operators.map, rxjs.map], [Observable, Subject, map, map]);
      assert.ok(new mine.required(0) instanceof Subject);
      export default defineAgent({ name: 'one', create: (context) => (market) => {
        assert.ok(market.arrivals$ instanceof Observable);
        return mine.truthful.create(context)(market);
      } });`,
  });
  const { surplus } = cliJson('run --size 10 --mechanism greedy --agent ./agent.ts', folder);
  expect(surplus).toBe(cliJson('run --size 10 --mechanism greedy').surplus);
});

test("an error that a package's rxjs would throw later is charged to the agent", () => {
  const folder = project({
    'node_modules/mine/index.mjs': `import { of } from 'rxjs';
      export const fail = () => of(1).subscribe(() => { throw new Error('mishap'); });`,
    'agent.ts': `import { defineAgent } from 'chainmarket/sdk';
      import { ignoreElements, tap } from 'rxjs';
      import { fail } from 'mine';
      export default defineAgent({ name: 'late', create: () => (market) => market.arrivals$.pipe(tap(fail), ignoreElements()) });`,
  });
  expect(cli('run --size 10 --agent ./agent.ts', folder)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: The agent late broke: .*mishap\n$|mishap\n +at \.\/agent/),
  });
});

const SMALL = '--size 10 --trials 2';

/** A small use of each command, and something that it must print. */
const COMMAND_LINES = {
  play: ['play --out site', 'The playground is in site.'],
  run: ['run --size 10 --out out', 'among 20 traders'],
  tournament: [`tournament ${SMALL} --out out`, 'The report is out/report.html'],
  audit: [`audit ${SMALL} --mechanism greedy --agent shade --sample 1 --examples 0`, 'hindsight'],
  exploit: [`exploit ${SMALL} --mechanism greedy --sample 2`, 'greedy'],
  check: ['check ewma --trials 1', 'ewma'],
  sweep: [`sweep ${SMALL} --vary patience=1,2`, 'posted-queue'],
  tune: [`tune ${SMALL} --mechanism chain-ewma --samples 4`, 'smoothing'],
  reproduce: ['reproduce --quick --size 10 --trials 1 --tuning-trials 1', 'chain-mcafee'],
  import: ['import raw.csv --to traders.csv', '2 traders'],
  serve: ['serve --size 10 --seed 1', '{"type":"reset"'],
  list: ['list', 'chain-mcafee'],
  init: ['init', 'Wrote agent.ts'],
  // The tests of the queue start a worker that has a Redis.
  worker: ['worker --queue nowhere', 'Cannot read the address of the queue', 2],
};

test.each(Object.keys(COMMANDS))('the built command does %s', (name) => {
  const [args, printed, code = 0] = COMMAND_LINES[name];
  const cwd = folderWith({
    'raw.csv': 'side,arrival,departure,value\nb,1,2,9\ns,1,2,4\n',
    'package.json': '{ "dependencies": { "chainmarket": "1.0.0" } }',
  });
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...args.split(' ')], {
    cwd,
    encoding: 'utf8',
    input: name === 'serve' ? '{"type":"reset"}\n' : '',
  });
  expect(status, stderr).toBe(code);
  expect(code === 0 ? stdout : stderr).toContain(printed);
});
