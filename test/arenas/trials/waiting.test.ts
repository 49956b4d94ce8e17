import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../e2e/cli.js';
import { FORMS, waiterSource } from './policies.js';
import { finish, linesOf, start, until } from './processes.js';

const TOURNAMENT = 'tournament --agent ./a.ts --agent zic --mechanism greedy --size 30 --json';
const figuresOf = ({ stdout }) => ({ ...JSON.parse(stdout), provenance: null });

test('a policy earns the same in every form, with any workers, and after a kill', async () => {
  const command = `${TOURNAMENT} --trials 12`;
  const folder = folderWith({ 'a.ts': FORMS.stream });
  const expected = figuresOf(await finish(`${command} --workers 0`, folder));
  expect(expected.results[0].standings).toHaveLength(2);

  writeFileSync(join(folder, 'a.ts'), FORMS.function);
  expect(figuresOf(await finish(`${command} --workers 1`, folder))).toEqual(expected);
  const stalling = 'process.env.STALL && margin < 0.045 && stalls() ? new Promise(() => 0) : aWhile()';
  const top = `import { existsSync } from 'node:fs'; const stalls = () => existsSync('out/journal.jsonl');`;
  writeFileSync(join(folder, 'a.ts'), top + FORMS.waiting.replace('await aWhile()', `await (${stalling})`));
  for (const workers of [0, 1, 2])
    expect(figuresOf(await finish(`${command} --workers ${workers}`, folder))).toEqual(expected);

  const killed = start(`${command} --workers 2 --out out --time-limit 100`, folder, { env: { STALL: '1' } });
  await until(() => linesOf(folder, 'out/journal.jsonl').length > 1);
  killed.signalGroup('SIGKILL');
  await killed.ended;
  expect(linesOf(folder, 'out/journal.jsonl').length).toBeLessThan(13);
  expect(figuresOf(await finish(`${command} --workers 1 --out out`, folder))).toEqual(expected);
});

const BROKEN = {
  rejects: ["await sleep(1); throw new Error('no luck');", /in period 1, no luck/, 6],
  endless: ['await new Promise(() => setInterval(() => 0, 1));', /time limit of 2 s/, 5],
  exits: ['await sleep(1); process.exit(3);', /process\.exit\(3\)/, 6],
  timer: ["await new Promise(() => setTimeout(() => { throw new Error('late'); }));", /in period 1, late/, 6],
  stray: ["Promise.reject(new Error('unheard')); await sleep(1000);", /in period 1, unheard/, 6],
  unreadable: ["await (await import('node:fs/promises')).readFile('missing');", /ENOENT/, '[56]'],
};

test.each([0, 1])(
  'with %i workers, agents that break as they wait are named with their lines',
  async (workers) => {
    const files = Object.entries(BROKEN).map(([name, [body]]) => [`class/${name}.ts`, waiterSource(body)]);
    const looping = workers > 0 && { 'class/loops.ts': waiterSource('await sleep(1); for (;;);') };
    const folder = folderWith({ ...Object.fromEntries(files), ...looping, 'a.ts': FORMS.waiting });
    const command = `${TOURNAMENT} --trials 2 --time-limit 2 --workers ${workers}`;
    const ended = await finish(`${command} --agent ./class`, folder);
    expect(ended.status, ended.stderr).toBe(1);
    const { disqualified, results } = JSON.parse(ended.stdout);
    const expected = { ...BROKEN, ...(looping && { loops: ['', /endless loop/, 6] }) };
    expect(disqualified).toHaveLength(Object.keys(expected).length);
    for (const [name, [, problem, line]] of Object.entries(expected)) {
      const found = disqualified.find(({ file }) => file.endsWith(`${name}.ts`));
      expect(found.problem).toMatch(problem);
      expect(found.trace[0]).toMatch(new RegExp(`${name}.ts:${line}\\b`));
    }
    expect(results).toEqual(figuresOf(await finish(command, folder)).results);
  },
);

test('a timer that create sets fires, and one that is left over ends with its play', async () => {
  const source = waiterSource(
    `await ready;
    if (period === 1) setTimeout(() => console.log('left over'), 60_000), console.log(process.pid);
    return [];`,
  ).replace('({ cached }) =>', '(_, ready = sleep(5)) =>');
  const { status, stderr } = await finish(
    `${TOURNAMENT} --trials 3 --workers 1`,
    folderWith({ 'a.ts': source }),
  );
  expect(status, stderr).toBe(0);
  // A child with a timer left in it would have been replaced.
  expect(new Set(stderr.trim().split('\n')).size).toBe(1);
});

test("an error of the program around the library still ends it, after an agent's wait", async () => {
  const library = new URL('../../../dist/arenas/node/index.js', import.meta.url);
  const program = `const { run } = await import('${library}');
    await run({ agents: ['./a.ts'], size: 3 });
    setTimeout(() => { throw new Error('mine'); });`;
  const folder = folderWith({ 'a.ts': FORMS.waiting, 'program.mjs': program });
  const { status, stderr } = await finish('go', folder, { program: ['program.mjs'] });
  expect([status, stderr]).toEqual([1, expect.stringContaining('Error: mine')]);
});
