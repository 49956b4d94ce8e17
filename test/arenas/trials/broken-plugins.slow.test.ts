import { expect, test } from 'vitest';
import { folderWith } from '../../e2e/cli.js';
import { agentSource, mechanismSource } from '../plugins/sources.js';
import { finish } from './processes.js';

const TOURNAMENT = 'tournament --size 30 --trials 4 --agent truthful --agent zic --json';
const LIMITS = '--workers 1 --time-limit 0.5 --memory-limit 100';

const ACCIDENTS = {
  exits: ['process.exit(0);', /called process\.exit\(0\)/],
  hoards: ['for (const kept = []; ; ) kept.push(new Array(1e5).fill(0.5));', /out of memory.*100 MB/],
  loops: ['for (;;);', /time limit of 0\.5 s/],
  throws: ['throw new Error("mishap");', /mishap/],
};

async function play(args, folder) {
  const { status, stdout, stderr } = await finish(`${TOURNAMENT} ${args}`, folder);
  expect(stderr).toBe('');
  return { status, ...JSON.parse(stdout) };
}

test.each([
  ['in a market', 'each', 10],
  ['as their files load', 'top', 4],
])('four agents that break %s are named, and the rest ranked without them', async (_when, part, line) => {
  const files = Object.entries(ACCIDENTS).map(([name, [code]]) => [
    `broken/${name}.ts`,
    agentSource({ name, [part]: code }),
  ]);
  const folder = folderWith({ ...Object.fromEntries(files), 'mine.ts': agentSource() });
  const { status, results, disqualified } = await play(
    `--agent ./mine.ts --agent ./broken ${LIMITS}`,
    folder,
  );

  expect(status).toBe(1);
  expect(disqualified.toSorted((a, b) => a.file.localeCompare(b.file))).toMatchObject(
    Object.entries(ACCIDENTS).map(([name, [, problem]]) => ({
      file: `./broken/${name}.ts`,
      problem: expect.stringMatching(problem),
      trace: [expect.stringContaining(`at ./broken/${name}.ts:${line}`)],
    })),
  );
  expect(await play('--agent ./mine.ts --workers 0', folder)).toMatchObject({ status: 0, results });
});

test.each([
  [
    'leaks a little with each trader',
    { top: 'const kept = [];', each: 'kept.push(new Array(2e6).fill(0.5));' },
    /memory/,
  ],
  ['kills its process', { each: 'process.kill(process.pid, "SIGKILL");' }, /ended or crashed/],
  [
    'leaves an endless loop in a promise',
    { each: 'Promise.resolve().then(() => { for (;;); });' },
    /time limit/,
  ],
  [
    'loops in a promise as it loads',
    { top: '(async () => { for (let n = 0; n < 6; n++) await 0; for (;;); })();' },
    /time limit/,
  ],
  ['waits for ever as it loads', { top: 'await new Promise(() => {});' }, /time limit/],
  ['recurses without end', { top: 'const deeper = () => 1 + deeper();', each: 'deeper();' }, /call stack/],
])('an agent that %s is the only one blamed', async (_what, parts, problem) => {
  const folder = folderWith({
    'class/a.ts': agentSource({ name: 'a' }),
    'class/b.ts': agentSource({ name: 'b', ...parts }),
    'class/c.ts': agentSource({ name: 'c' }),
  });
  const { disqualified, results } = await play(`--agent ./class ${LIMITS}`, folder);
  expect(disqualified).toMatchObject([{ file: './class/b.ts', problem: expect.stringMatching(problem) }]);
  expect(results[0].standings).toHaveLength(4);
});

test('an agent that fills one array until V8 gives up is named with its line', async () => {
  const folder = folderWith({ 'mine.ts': agentSource({ each: 'for (const kept = []; ; ) kept.push(1);' }) });
  expect((await play('--agent ./mine.ts --workers 1', folder)).disqualified).toMatchObject([
    { problem: expect.stringMatching(/out of memory.*1024 MB/), trace: ['at ./mine.ts:10'] },
  ]);
});

test('a child in which an agent has left a timer is not used again', async () => {
  const create = 'globalThis.setTimeout(() => { for (;;); }, 1e6); console.log(process.pid);';
  const folder = folderWith({ 'mine.ts': agentSource({ create }) });
  const { stderr } = await finish(`tournament --size 10 --trials 2 --agent ./mine.ts ${LIMITS}`, folder);
  expect(stderr).toMatch(/^(\d+)\n(?!\1\n)\d+\n$/);
});

test('without children, a file that waits for ever is named', async () => {
  const folder = folderWith({ 'mine.ts': agentSource({ top: 'await new Promise(() => {});' }) });
  expect(await finish('run --size 10 --agent ./mine.ts', folder)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/mine\.ts broke.*never settles/),
  });
});

test('a mechanism that hangs ends the command, with its line', async () => {
  const folder = folderWith({ 'idle.ts': mechanismSource({ each: 'for (;;);' }) });
  expect(await finish(`${TOURNAMENT} --mechanism ./idle.ts ${LIMITS}`, folder)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/mechanism idle broke.*time limit.*\n\s+at \.\/idle\.ts:6/),
  });
});

test('the time limit is for one event, and not for a trial', async () => {
  const each = 'for (const end = Date.now() + 25; Date.now() < end; );';
  const folder = folderWith({ 'mine.ts': agentSource({ each }) });
  expect(await play(`--agent ./mine.ts --trials 1 ${LIMITS}`, folder)).toMatchObject({ disqualified: [] });
});

test('no agent is blamed for a market that is too large for the memory limit', async () => {
  const folder = folderWith({ 'mine.ts': agentSource() });
  const command = 'tournament --size 1000000 --trials 1 --agent ./mine.ts --memory-limit 64';
  expect(await finish(command, folder)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no single plugin is to blame\. Raise --memory-limit/),
  });
});

test("a class's thirty agents are ranked as they are without the broken ones", async () => {
  const flawed = {
    3: agentSource({ each: 'const = ;' }),
    7: '',
    11: agentSource({ top: `import 'not-installed';` }),
    12: agentSource({ each: 'trader.wallet.balance;' }),
    20: agentSource({ each: 'throw null;' }),
    21: agentSource().replace('z.number().default(0)', 'z.bigint().default(1n)'),
    29: agentSource().slice(0, -10),
  };
  const files = Array.from({ length: 30 }, (_, at) => {
    const name = `student-${String(at).padStart(2, '0')}.ts`;
    // Most have kept the name of the example that they were given.
    const sound = agentSource({
      name: at % 3 ? 'mine' : `own-${at}`,
      value: `trader.value + ${at} * random()`,
    });
    return at in flawed
      ? [[`all/${name}`, flawed[at]]]
      : [
          [`all/${name}`, sound],
          [`sound/${name}`, sound],
        ];
  });
  const folder = folderWith(Object.fromEntries(files.flat()));
  const all = await play('--agent ./all --trials 2', folder);
  const sound = await play('--agent ./sound --trials 2 --workers 0', folder);

  expect(all.status).toBe(1);
  expect(all.disqualified.map(({ file }) => String(Number(/\d+/.exec(file)))).sort()).toEqual(
    Object.keys(flawed).sort(),
  );
  expect(all.disqualified[0].problem).toMatch(/syntax error at \.\/all\/student-03\.ts:10/);
  expect(JSON.stringify(all.results).replaceAll('./all/', './sound/')).toBe(JSON.stringify(sound.results));
});
