import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../arenas/node/cli/command-line.js';
import { cli, cliJson, folderWith, root } from './cli.js';
import { commandLine } from './in-process.js';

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

const SMALL = '--size 8 --trials 2';

/** play.test.ts starts the server, and the tests of the queue start a worker that has a Redis. */
const COMMAND_LINES = {
  play: 'play --out site',
  run: 'run --size 8 --out out',
  tournament: `tournament ${SMALL} --out out`,
  audit: 'audit --size 3 --trials 2 --mechanism greedy --agent shade --examples 0',
  exploit: `exploit ${SMALL} --mechanism greedy`,
  check: 'check ewma --trials 1 --workers 0',
  sweep: `sweep ${SMALL} --vary patience=1,2`,
  tune: `tune ${SMALL} --mechanism chain-ewma --samples 3`,
  reproduce: 'reproduce --quick --size 4 --trials 1 --tuning-trials 1',
  import: 'import raw.csv --to traders.csv',
  serve: 'serve --size 8',
  list: 'list',
  init: 'init',
  worker: 'worker --queue nowhere',
};

test.each(Object.keys(COMMANDS))('the built command does %s as the source does', async (name) => {
  const files = {
    'raw.csv': 'side,arrival,departure,value\nb,1,2,9\ns,1,2,4\n',
    'package.json': '{ "dependencies": { "chainmarket": "1.0.0" } }',
  };
  const { status, stdout, stderr } = cli(COMMAND_LINES[name], folderWith(files));
  expect(status, stderr).toBe(name === 'worker' ? 2 : 0);
  expect({ status, stdout, stderr }).toEqual(
    await commandLine(COMMAND_LINES[name], { cwd: folderWith(files) }),
  );
});
