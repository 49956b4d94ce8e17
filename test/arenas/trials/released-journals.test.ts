// The releases wrote these journals and results, and users hold others like them. If a test fails, fix the code: never save them again.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import * as chainmarket from '../../../arenas/node/index.js';
import { folderWith, root } from '../../e2e/cli.js';

/** Each journal keeps some finished trials of every stage. The number is how many trials it had when it was whole. */
const JOURNALS = [
  ['0.2.0', 'standings', 8],
  ['0.2.0', 'head-to-head', 16],
  ['0.2.0', 'evolve', 20],
  ['0.2.0', 'solo', 16],
  ['0.2.0', 'latency', 4],
  ['0.2.0', 'scenario', 4],
  ['0.2.0', 'audit', 36],
  ['0.2.0', 'audit-search', 10],
  ['0.2.0', 'sweep', 4],
  ['0.2.0', 'tune', 8],
  ['0.2.0', 'reproduce', 117],
  ['0.2.0', 'laboratory', 32],
  ['0.1.0', 'pairs-and-mixes', 20],
  ['0.1.0', 'tune-agent', 8],
  ['0.1.0', 'tune-on-file', 8],
  // The study has had 117 trials since 0.2.0, which also renamed two rounds of its search. So two of the four saved trials go unused.
  ['0.1.0', 'reproduce-small', 117 + 2],
];

const withinRounding = (_, saved) =>
  typeof saved === 'number' && !Number.isInteger(saved)
    ? expect.toSatisfy((number) => Math.abs(number / saved - 1) < 1e-9, `near ${saved}`)
    : saved;

const trialsOf = (journal) =>
  journal
    .trimEnd()
    .split('\n')
    .slice(1)
    .map((line) => JSON.parse(line))
    .map(({ batch, index }) => `${batch} ${index}`);

test.each(JOURNALS)('the half-finished journal of %s, %s, carries on', async (release, name, total) => {
  const read = (file) => readFileSync(join(root, 'test/fixtures', release, file), 'utf8');
  const [saved, before] = [read(`${name}.json`), read(`${name}.jsonl`)];
  const folder = folderWith({ 'out/journal.jsonl': before });
  cpSync(join(root, 'test/fixtures', release), folder, { recursive: true });
  // The journals name their plugins and trader files by relative paths.
  const home = process.cwd();
  process.chdir(folder);
  onTestFinished(() => process.chdir(home));

  const earlier = JSON.parse(saved);
  const result = await chainmarket[earlier.command]({ ...chainmarket.optionsOf(earlier), out: 'out' });

  const figures = JSON.parse(saved, release === '0.1.0' ? withinRounding : undefined);
  delete figures.provenance;
  delete figures.notices;
  // Later releases add rows after the earlier ones.
  if (figures.points) for (const list of ['rows', 'points']) result[list].length = figures[list].length;
  expect(result).toMatchObject(figures);

  // A trial that was played anew would be written a second time, under its old name or a new one.
  const after = readFileSync('out/journal.jsonl', 'utf8');
  expect(after.startsWith(before)).toBe(true);
  expect(trialsOf(before).length).toBeLessThan(total);
  expect(trialsOf(after)).toHaveLength(total);
  expect(new Set(trialsOf(after)).size).toBe(total);
});
