import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { root } from '../../e2e/cli.js';
import { JAVASCRIPT, STATEFUL_PACKAGES, TYPESCRIPT } from './modules.js';

const script = fileURLToPath(new URL('results.mjs', import.meta.url));
let top;

beforeAll(() => {
  top = realpathSync(mkdtempSync(join(tmpdir(), 'chainmarket-')));
  // Node needs rxjs and zod installed.
  symlinkSync(join(root, 'node_modules'), join(top, 'node_modules'), 'junction');
});
afterAll(() => rmSync(top, { recursive: true, force: true }));

/** Writes a case's files, and gives its entry. */
function write(files) {
  const folder = mkdtempSync(join(top, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(
    folder,
    Object.keys(files).find((name) => name.startsWith('main.')),
  );
}

const results = (loader, entries) =>
  JSON.parse(
    execFileSync(process.execPath, ['--no-warnings', script, loader, ...entries], { encoding: 'utf8' }),
  );

describe.each([
  ['node', { ...JAVASCRIPT, ...STATEFUL_PACKAGES }],
  ['tsx', TYPESCRIPT],
])('a file means what it means to %s, in every run', (oracle, cases) => {
  let expected, found;
  beforeAll(() => {
    const entries = Object.values(cases).map(write);
    [expected, found] = [results(oracle, entries), results('ours', entries)];
  });

  it.each(Object.keys(cases).map((name, at) => [name, at]))('%s', (name, at) => {
    expect(expected[at].error).toBeUndefined();
    expect(found[at].error).toBeUndefined();
    const [first, second] = found[at].value;
    expect(first).toEqual(expected[at].value);
    if (name in STATEFUL_PACKAGES) expect(second).not.toEqual(first);
    else expect(second).toEqual(first);
  });
});
