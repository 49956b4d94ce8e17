import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lastMinute, truthful } from '../../../agents/index.js';
import { InputError, tournament } from '../../../arenas/node/index.js';
import { folderWith, root } from '../../e2e/cli.js';
import { agentSource } from '../plugins/sources.js';
import { finish, linesOf, EDITS, install, weighingSource } from './processes.js';

/** A project whose tournament has run to its end. */
async function finished() {
  const folder = folderWith({
    'mine.ts': agentSource({ top: `import { share } from './share.js';`, value: 'trader.value * share' }),
    'share.ts': 'export const share = 0.99;',
  });
  const options = {
    size: 20,
    trials: 6,
    agents: [join(folder, 'mine.ts'), 'shade'],
    out: join(folder, 'out'),
  };
  const result = await tournament(options);
  return { folder, options, result, journal: join(options.out, 'journal.jsonl') };
}

async function expectRefused(command, { options, journal }, message) {
  const contents = () =>
    [journal, join(options.out, 'result.json')].map((path) => readFileSync(path, 'utf8'));
  const before = contents();
  const error = await command().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(contents()).toEqual(before);
}

test('a journal of another configuration is refused, with what differs', async () => {
  const project = await finished();
  const { options } = project;
  for (const [change, message] of [
    [{ seed: 2 }, /seed was 1 and is now 2/],
    [{ trials: 7 }, /trials was 6 and is now 7/],
    [{ size: 21 }, /market\.size was 20 and is now 21/],
    [{ mechanisms: ['greedy'] }, /"chain-mcafee" and is now "greedy"/],
    [{ agents: ['shade'] }, /agents had 2 and now has 1/],
  ]) {
    await expectRefused(() => tournament({ ...options, ...change }), project, message);
  }
});

test.each(['mine.ts', 'share.ts'])('a journal is refused once %s has changed', async (name) => {
  const project = await finished();
  const path = join(project.folder, name);
  writeFileSync(path, readFileSync(path, 'utf8').replace(/0\.99|\* share/, '$& * 0.9'));
  await expectRefused(() => tournament(project.options), project, /other plugin code: .*mine\.ts/);
});

test('a file that is no journal, or one of a later format, is left alone', async () => {
  const project = await finished();
  const later = readFileSync(project.journal, 'utf8').replace('"format":1', '"format":2');
  for (const content of ['my notes', 'my notes\n', later]) {
    writeFileSync(project.journal, content);
    await expectRefused(() => tournament(project.options), project, /not one that this version/);
  }
});

test('a journal that is cut or damaged anywhere is carried on', async () => {
  const { options, result, journal } = await finished();
  const whole = readFileSync(journal, 'utf8');
  const header = whole.indexOf('\n');
  for (const length of [0, 5, header, header + 1, header + 50, whole.length - 1, whole.length]) {
    writeFileSync(journal, whole.slice(0, length));
    expect(await tournament(options)).toEqual(result);
    expect(readFileSync(journal, 'utf8')).toBe(whole);
  }
  writeFileSync(journal, whole.replace('"index":2,', '\0\0\0\0'));
  expect(await tournament(options)).toEqual(result);
});

test("a plugin object's trials are never taken from a journal", async () => {
  const options = { size: 20, trials: 3, out: folderWith() };
  await tournament({ ...options, agents: [truthful] });
  const changed = [{ ...truthful, create: lastMinute.create }];
  expect(await tournament({ ...options, agents: changed })).toEqual(
    await tournament({ ...options, agents: changed, out: undefined }),
  );
});

test('a journal of another build carries on only if that gives the same numbers', async () => {
  const folder = folderWith();
  const resume = (options) =>
    finish('tournament --size 30 --trials 4 --workers 0 --out out', folder, options);
  const first = await resume();
  expect(await resume(install({ edit: EDITS.harmful }))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(
      /is from chainmarket (\S+) \(build \w+\), and \1 \(build \w+\) gives different numbers/,
    ),
  });
  expect(await resume(install({ edit: EDITS.harmless }))).toEqual(first);
});

test('a journal is refused once the data that a plugin reads has changed', async () => {
  const folder = folderWith({ 'mine.ts': weighingSource, 'weight.txt': '0.9' });
  const resume = () =>
    finish(
      'tournament --size 30 --trials 4 --agent ./mine.ts --mechanism greedy --workers 0 --out out',
      folder,
    );
  const first = await resume();
  writeFileSync(join(folder, 'weight.txt'), '0.5');
  expect(await resume()).toMatchObject({ status: 2, stderr: expect.stringContaining('may read a file') });
  writeFileSync(join(folder, 'weight.txt'), '0.90');
  expect(await resume()).toEqual(first);
});

test('the spot check allows for rounding, and for no more', async () => {
  const project = await finished();
  const whole = readFileSync(project.journal, 'utf8');
  const scale = (factor) =>
    writeFileSync(
      project.journal,
      whole.replace(/(?<="allocative":)[\d.]+/g, (number) => String(number * factor + (factor - 1))),
    );
  scale(1 + 1e-14);
  await expect(tournament(project.options)).resolves.toHaveProperty('results');
  scale(1 + 1e-7);
  await expectRefused(() => tournament(project.options), project, /numbers that differ/);
});

// The fixture was written by 0.1.0, and is never to be made again: every later release must carry it on.
describe('a format-1 journal', () => {
  const AGENT = `import { defineAgent } from 'chainmarket/sdk';
import { map } from 'rxjs';
let told = false;
export default defineAgent({
  name: 'pinned',
  create: ({ random }) => (market) => {
    if (!told) console.log('trial');
    told = true;
    return market.arrivals$.pipe(map(({ id, departure, value }) => ({ trader: id, departure, value: value + random() })));
  },
});
`;
  const COMMAND = 'tournament --size 30 --trials 20 --agent ./pinned.ts --agent truthful --workers 0 --json';
  const stored = readFileSync(join(root, 'test/fixtures/journal-format-1.jsonl'), 'utf8');
  const STORED_TRIALS = 12;
  // As if from a release that had another number, and lacked a setting.
  const older = stored.replace('"version":"0.1.0"', '"version":"0.0.1"').replace(',"groups":null', '');
  const project = (journal) => folderWith({ 'pinned.ts': AGENT, 'out/journal.jsonl': journal });

  test.each([
    ['as it was stored', stored],
    ['from an earlier release', older],
  ])('%s opens and resumes', async (_how, journal) => {
    const folder = project(journal);
    const resumed = await finish(`${COMMAND} --out out`, folder);
    const [carried, fresh] = [resumed, await finish(COMMAND, folder)].map(({ stdout }) => JSON.parse(stdout));
    // The stored trials do not split a score by side.
    for (const standing of fresh.results[0].standings)
      Object.assign(standing, { asBuyer: null, asSeller: null });
    expect(carried).toEqual({
      ...fresh,
      notices: expect.arrayContaining([expect.objectContaining({ code: 'earlier-trials' })]),
    });
    expect(readFileSync(join(folder, 'out/journal.jsonl'), 'utf8').startsWith(journal)).toBe(true);
    expect(linesOf(folder, 'out/journal.jsonl')).toHaveLength(1 + 20);
    // Up to five of another release's trials are played again, to confirm them. Each is two plays.
    expect(resumed.stderr.match(/trial/g).length).toBeLessThanOrEqual(2 * (20 - STORED_TRIALS + 5));
  });

  test('is not mixed with the trials of a release that gives other numbers', async () => {
    const journal = older.replaceAll('"allocative":0.', '"allocative":0.1');
    const folder = project(journal);
    expect(await finish(`${COMMAND} --out out`, folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/gives different numbers for its trials\. To resume, install 0\.0\.1/),
    });
    expect(readFileSync(join(folder, 'out/journal.jsonl'), 'utf8')).toBe(journal);
  });
});
