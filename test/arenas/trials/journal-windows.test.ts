import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Journal } from '../../../arenas/node/journal/journal.js';
import { folderWith } from '../../e2e/cli.js';

// As on Windows, a file that is open for appending cannot be truncated.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const flagsOf = new Map();
  return {
    ...fs,
    openSync(path, flags) {
      const descriptor = fs.openSync(path, flags);
      flagsOf.set(descriptor, flags);
      return descriptor;
    },
    ftruncateSync(descriptor, length) {
      if (flagsOf.get(descriptor).startsWith('a')) throw new Error('EPERM: operation not permitted');
      fs.ftruncateSync(descriptor, length);
    },
  };
});

test('a half-written line is dropped under the rules of Windows', () => {
  const folder = folderWith();
  const path = join(folder, 'journal.jsonl');
  const add = (index) => {
    const journal = Journal.open(folder, { version: '1', config: {}, files: {} });
    journal.page({ kind: 'any', setup: null, entries: [] }).append(index, [index]);
    journal.close();
  };
  add(0);
  appendFileSync(path, '{"batch":"');
  add(1);
  const [, ...trials] = readFileSync(path, 'utf8').trim().split('\n');
  expect(trials.map((line) => JSON.parse(line).result)).toEqual([0, 1]);
});
