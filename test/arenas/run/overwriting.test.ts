import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { audit, importTraders, run } from '../../../arenas/node/index.js';
import { folderWith } from '../../e2e/cli.js';

const TRADERS = 'id,side,arrival,departure,value\nann,buyer,1,2,10\nbob,seller,2,3,4\n';
const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

test.each([
  ['run', (out) => run({ size: 3, out }), ['agents.csv', 'replay.html']],
  [
    'audit',
    (out) => audit({ mechanism: 'greedy', agents: ['shade'], size: 3, trials: 2, examples: 1, out }),
    ['journal.jsonl', 'example-1-lying.csv', 'example-1.sh'],
  ],
])('no output takes the place of a file that %s saved', async (command, save, some) => {
  const folder = folderWith({ 'orders.csv': TRADERS });
  const [out, file] = ['out', 'orders.csv'].map((name) => join(folder, name));
  await save(out);
  const before = contentsOf(out);
  expect(Object.keys(before)).toEqual(expect.arrayContaining([...some, expect.stringMatching(/\.svg$/)]));
  for (const name of Object.keys(before)) {
    const link = join(folder, `link-${name}`);
    symlinkSync(join(out, name), link);
    for (const path of [join(out, name), link, `${out}/new/../${name}`]) {
      // A run moves another command's output aside, which frees its names.
      const own = command === 'run' ? { out } : {};
      await expect(run({ size: 3, ...own, outcomes: path })).rejects.toThrow('would overwrite it');
      await expect(run({ size: 3, events: path })).rejects.toThrow('would overwrite it');
      await expect(importTraders({ file, to: path })).rejects.toThrow('would overwrite it');
    }
  }
  expect(contentsOf(out)).toEqual(before);
});

test.each(['result.json', 'report.html', 'replay.html', 'new/../result.json'])(
  'in a fresh folder, %s is kept for the report',
  async (name) => {
    const folder = folderWith();
    const out = join(folder, 'out');
    await expect(run({ size: 3, out, events: `${out}/${name}` })).rejects.toThrow('would overwrite it');
    expect(readdirSync(folder)).toEqual([]);
  },
);

test("an output that had a table's name first keeps it, in every later run", async () => {
  const out = folderWith();
  for (const size of [2, 3]) {
    await run({ size, out, outcomes: join(out, 'agents.csv') });
    const saved = contentsOf(out);
    expect(saved['agents.csv'].match(/,(buyer|seller),/g)).toHaveLength(2 * size);
    expect(saved['agents-2.csv']).toContain('truthful');
  }
});

test("a trader file that has a table's name is not replaced", async () => {
  const out = folderWith();
  const traders = join(out, 'agents.csv');
  await run({ size: 2, out });
  writeFileSync(traders, TRADERS);
  await run({ traders, out });
  expect(readFileSync(traders, 'utf8')).toBe(TRADERS);
});
