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
    // In the bundle, a comment names the source of each part.
    const code = result.flatMap(({ url }) =>
      url.startsWith('file:') ? `${url}\n${readFileSync(new URL(url))}` : [],
    );
    const parts = code
      .join('\n')
      .matchAll(/^(?:\/\/ |file:.*?\/)(?:node_modules\/([^/]+)|(engine)\/.*\.ts$)/gm);
    expect([...new Set([...parts].map(([, name, folder]) => name ?? folder))]).toEqual(['commander']);
  },
);
