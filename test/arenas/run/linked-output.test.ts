import { lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../../arenas/node/index.js';
import { folderWith } from '../../e2e/cli.js';

test('an output that is a link stays one, and its target is written', async () => {
  const folder = folderWith({ 'real.csv': 'old' });
  const [real, link] = ['real.csv', 'link.csv'].map((name) => join(folder, name));
  symlinkSync(real, link);
  await run({ size: 2, outcomes: link });
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readFileSync(real, 'utf8').trim().split('\n')).toHaveLength(5);
});
