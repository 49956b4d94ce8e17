// Release 0.1.0 wrote these files, and users hold others like them. If a test fails, fix the code: never save them again.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesOf } from '../arenas/trials/processes.js';
import { folderWith, root } from './cli.js';
import { commandJson } from './in-process.js';

function project() {
  const folder = folderWith();
  cpSync(join(root, 'test/fixtures/0.1.0'), folder, { recursive: true });
  return folder;
}

const withinRounding = (_, saved) =>
  typeof saved === 'number' && !Number.isInteger(saved)
    ? expect.toSatisfy((number) => Math.abs(number / saved - 1) < 1e-9, `near ${saved}`)
    : saved;

function figuresOf(folder, command) {
  const saved = JSON.parse(readFileSync(join(folder, `${command}.json`), 'utf8'), withinRounding);
  if (command !== 'audit') return saved;
  // The search with hindsight now tries more lies.
  const { traders, profitable } = saved.hindsight;
  return { ...saved, hindsight: { traders, profitable } };
}

test.each(['run', 'tournament', 'audit', 'sweep', 'tune', 'reproduce'])(
  '%s --config gives the figures of its saved result',
  async (command) => {
    const folder = project();
    const workers = command === 'run' ? '' : ' --workers 0';
    const saved = figuresOf(folder, command);
    const result = await commandJson(`${command} --config ${command}.json${workers}`, { cwd: folder });
    // Later releases add rows after the earlier ones.
    if (command === 'reproduce')
      for (const list of ['rows', 'points']) result[list].length = saved[list].length;
    expect(result).toMatchObject(saved);
  },
);

test.each([
  ['tournament', 16],
  ['sweep', 12],
  ['audit', undefined],
])('a half-finished journal of %s carries on', async (command, trials) => {
  const folder = project();
  cpSync(join(folder, `${command}.jsonl`), join(folder, 'out/journal.jsonl'));
  const before = linesOf(folder, 'out/journal.jsonl');
  const result = await commandJson(`${command} --config ${command}.json --workers 0 --out out`, {
    cwd: folder,
  });
  expect(result).toMatchObject(figuresOf(folder, command));
  const after = linesOf(folder, 'out/journal.jsonl');
  expect(after.slice(0, before.length)).toEqual(before);
  // No finished trial is written a second time.
  if (trials) expect(after).toHaveLength(1 + trials);
});
