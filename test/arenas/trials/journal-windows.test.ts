import fs, { appendFileSync, readFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Journal } from '../../../arenas/node/journal/journal.js';
import { folderWith } from '../../e2e/cli.js';

/** As on Windows, a file that is open for appending cannot be truncated. */
function actLikeWindows() {
  const { openSync, ftruncateSync } = fs;
  const flagsOf = new Map();
  fs.openSync = (path, flags) => {
    const descriptor = openSync(path, flags);
    flagsOf.set(descriptor, flags);
    return descriptor;
  };
  fs.ftruncateSync = vi.fn((descriptor, length) => {
    if (flagsOf.get(descriptor).startsWith('a')) throw new Error('EPERM: operation not permitted');
    ftruncateSync(descriptor, length);
  });
  syncBuiltinESMExports();
  onTestFinished(() => {
    Object.assign(fs, { openSync, ftruncateSync });
    syncBuiltinESMExports();
  });
}

test('a half-written line is dropped under the rules of Windows', () => {
  actLikeWindows();
  const folder = folderWith();
  const path = join(folder, 'journal.jsonl');
  const add = (index) => {
    const journal = Journal.open(folder, { version: '1', config: {}, files: {} });
    journal.page({ kind: 'any', setup: null, plugins: [] }).append(index, [index]);
    journal.close();
  };
  add(0);
  appendFileSync(path, '{"batch":"');
  add(1);
  expect(fs.ftruncateSync).toHaveBeenCalled();
  const [, ...trials] = readFileSync(path, 'utf8').trim().split('\n');
  expect(trials.map((line) => JSON.parse(line).result)).toEqual([0, 1]);
});
