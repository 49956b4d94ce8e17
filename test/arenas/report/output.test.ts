import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  audit,
  check,
  InputError,
  list,
  reproduce,
  run,
  sweep,
  tournament,
  tune,
} from '../../../arenas/node/index.js';
import { bin, folderWith } from '../../e2e/cli.js';
import { finish, linesOf, start, until, witnessSource } from '../trials/processes.js';

const contents = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => [name, readFileSync(join(folder, name), 'utf8')]),
  );
const moves = ({ notices }) => notices.filter(({ code }) => code === 'files-moved');

const SMALL = {
  run: (options) => run({ size: 10, ...options }),
  tournament: (options) => tournament({ size: 10, trials: 2, agents: ['truthful', 'shade'], ...options }),
  audit: (options) =>
    audit({ size: 12, trials: 2, mechanism: 'greedy', examples: 1, agents: ['shade'], ...options }),
  sweep: (options) =>
    sweep({ size: 10, trials: 2, mechanisms: ['greedy'], vary: { patience: [2, 3] }, ...options }),
};

describe('a folder in use', () => {
  test('refuses every other command, by any path, until its holder is killed', async () => {
    const home = folderWith({ 'witness.ts': witnessSource });
    const command = 'tournament --size 10 --trials 6 --agent ./witness.ts --workers 0 --out out';
    // The holder's only thread is stuck in a trial.
    const holder = start(command, home, { env: { STALL: '3' } });
    await until(() => linesOf(home, 'stalled').length > 0);
    const before = contents(join(home, 'out'));
    expect(await finish(command, home)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('out is in use'),
    });
    const out = join(home, 'link');
    symlinkSync(join(home, 'out'), out);
    const tuneOne = (options) => tune({ mechanism: 'chain-ewma', ...options });
    for (const other of [run, tournament, audit, sweep, check, list, reproduce, tuneOne]) {
      await expect(other({ out })).rejects.toThrow(/is in use by another chainmarket command/);
    }
    expect(contents(out)).toEqual(before);

    holder.signalGroup('SIGKILL');
    await holder.ended;
    expect(readdirSync(out)).toEqual(['journal.jsonl']);
    expect(await finish(command, home)).toMatchObject({ status: 0 });
    expect(linesOf(out, 'journal.jsonl')).toHaveLength(1 + 6);
  });

  test('goes to one of several calls in a process, and is free after a failure', async () => {
    const out = join(folderWith(), 'new');
    await expect(run({ out, mechanism: 'no-such' })).rejects.toThrow('no-such');
    const outcomes = await Promise.allSettled([1, 2, 3].map(() => SMALL.tournament({ out })));
    expect(outcomes.filter(({ reason }) => reason instanceof InputError)).toHaveLength(2);
    expect(linesOf(out, 'journal.jsonl')).toHaveLength(1 + 2);
    await Promise.all([out, join(out, 'below')].map((folder) => SMALL.tournament({ out: folder })));
  });
});

describe("others' files", () => {
  test.each([
    ['tournament', 'run'],
    ['audit', 'run'],
    ['audit', 'sweep'],
    ['sweep', 'audit'],
    ['run', 'tournament'],
  ])('of %s are moved aside whole by %s', async (first, second) => {
    const [out, empty] = [folderWith({ 'notes.txt': 'mine' }), folderWith()];
    await SMALL[first]({ out });
    const { 'notes.txt': notes, ...earlier } = contents(out);
    if (first === 'audit') expect(earlier).toHaveProperty(['example-1.sh']);
    const aside = join(out, `earlier-${first}`);
    expect(moves(await SMALL[second]({ out }))).toMatchObject([{ message: expect.stringContaining(aside) }]);
    expect(contents(aside)).toEqual(earlier);

    expect(moves(await SMALL[second]({ out: empty }))).toEqual([]);
    const [now, fresh] = [out, empty].map(contents);
    expect(Object.keys(now).sort()).toEqual([...Object.keys(fresh), 'notes.txt'].sort());
    expect(now).toMatchObject({ 'result.json': fresh['result.json'], 'notes.txt': notes });
    expect(now['report.html']).toContain(aside);
    expect(moves(await SMALL[second]({ out }))).toEqual([]);
  });

  test("that are the user's are kept, each time in a new subfolder", async () => {
    const own = { 'report.html': '<p>mine</p>', 'result.json': '{"command":"list"}' };
    const out = folderWith(own);
    expect(moves(await list({ out }))).toHaveLength(1);
    writeFileSync(join(out, 'report.html'), 'mine again');
    expect(moves(await list({ out }))).toHaveLength(1);
    expect(contents(join(out, 'earlier-files'))).toEqual(own);
    expect(contents(join(out, 'earlier-files-2'))).toEqual({ 'report.html': 'mine again' });
  });

  test('stay where they are if the command is refused, or reads them', async () => {
    const out = folderWith();
    await SMALL.audit({ out });
    const before = contents(out);
    await expect(SMALL.run({ out, mechanism: 'no-such' })).rejects.toThrow('no-such');
    await expect(SMALL.tournament({ out, mechanisms: ['no-such'] })).rejects.toThrow('no-such');
    expect(contents(out)).toEqual(before);
    await run({ out, traders: join(out, 'example-1-lying.csv') });
    expect(contents(out)['example-1-lying.csv']).toBe(before['example-1-lying.csv']);
    expect(contents(join(out, 'earlier-audit'))).toEqual(before);
  });
});

describe.runIf(existsSync('/dev/full'))('output that does not fit', () => {
  const shell = (script, cwd) =>
    spawnSync('bash', ['-c', script.replace('chainmarket', '"$0" "$1"'), process.execPath, bin], {
      cwd,
      encoding: 'utf8',
    });

  test.each([
    ['chainmarket list --json > /dev/full', /standard output: no space left/],
    ['chainmarket --help > /dev/full', /standard output: no space left/],
    ['ulimit -f 1; chainmarket list --json > cut', /standard output: file too large/],
    ['ulimit -f 1; chainmarket run --size 50 --events events', /events: file too large/],
    ['chainmarket run --size 50 --outcomes /dev/full', /full: no space left/],
    ['ulimit -f 1; chainmarket list --out out', /result\.json: file too large/],
    ['ulimit -f 1; chainmarket init project', /file too large/],
  ])('fails with a message: %s', (script, message) => {
    const folder = folderWith();
    const { status, stderr } = shell(script, folder);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(status).toBe(2);
    expect(readdirSync(folder).filter((name) => name !== 'cut')).toEqual([]);
  });

  test('stops a journal, which carries on once there is room', () => {
    const folder = folderWith();
    const command = 'chainmarket tournament --size 10 --trials 20 --agent shade --workers 0 --json';
    expect(shell(`ulimit -f 4; ${command} --out out`, folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: Cannot write out\/journal\.jsonl: file too large/),
    });
    expect(shell(`${command} --out out`, folder)).toMatchObject({
      status: 0,
      stdout: shell(command, folder).stdout,
    });
  });

  test('keeps the exit code when it is standard error', () => {
    expect(shell('chainmarket run --size x 2> /dev/full', folderWith()).status).toBe(2);
  });
});

test("an outcomes file in the folder does not replace another command's table of the same name", async () => {
  const out = folderWith();
  await SMALL.tournament({ out });
  const before = contents(out);
  await SMALL.run({ out, outcomes: join(out, 'trials.csv') });
  expect(contents(join(out, 'earlier-tournament'))).toEqual(before);
});
