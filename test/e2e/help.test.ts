import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bin, folderWith } from './cli.js';

test.each(['--help', 'audit --help', 'help run'])(
  '%s loads neither the engine nor any package but commander',
  (args) => {
    // A coverage report lists every script that was loaded.
    const folder = folderWith();
    execFileSync(process.execPath, [bin, ...args.split(' ')], { env: { NODE_V8_COVERAGE: folder } });
    const { result } = JSON.parse(readFileSync(join(folder, readdirSync(folder)[0]), 'utf8'));
    const loaded = result.flatMap(
      ({ url }) => /(?:node_modules\/|dist\/(?=engine))([^/]+)/.exec(url)?.[1] ?? [],
    );
    expect([...new Set(loaded)]).toEqual(['commander']);
  },
);
