import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../e2e/cli.js';
import { commandJson, commandLine } from '../../e2e/in-process.js';
import { brokenLinks } from '../../e2e/manual.js';

const read = (...path) => readFileSync(join(...path), 'utf8');

test('writes a project that holds the package it depends on, and whose plugins pass and play', async () => {
  const parent = folderWith();
  const { written, kept, next } = await commandJson(['init', 'new/My Market'], { cwd: parent });
  const folder = join(parent, 'new/My Market');
  expect(readdirSync(folder).sort()).toEqual(written.toSorted());
  expect(kept).toEqual([]);
  expect(next).toEqual([
    "cd 'new/My Market'",
    'npm install',
    'npm test',
    'npm run check',
    'npm run tournament',
  ]);

  const { name, scripts, dependencies } = JSON.parse(read(folder, 'package.json'));
  expect(name).toBe('my-market');
  const archive = dependencies.chainmarket.replace('file:', '');
  const packed = execFileSync('tar', ['-xvf', archive], { cwd: folder, encoding: 'utf8' });
  expect(packed).toContain('dist/arenas/node/cli/main.js');
  expect(packed).not.toContain('docs/reference');
  expect(brokenLinks(join(folder, 'package'))).toEqual([]);
  for (const script of [scripts.check, scripts.tournament]) {
    const { status, stdout, stderr } = await commandLine(`${script.replace('chainmarket ', '')} --trials 2`, {
      cwd: folder,
    });
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/my-agent[^]*chain-my-rule|chain-my-rule[^]*my-agent/);
  }
});
