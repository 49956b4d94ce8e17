import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { init } from '../../../arenas/node/init/index.js';
import { folderWith } from '../../e2e/cli.js';
import { commandJson } from '../../e2e/in-process.js';

const read = (...path) => readFileSync(join(...path), 'utf8');
const INSTALLED = JSON.stringify({ dependencies: { chainmarket: '1.0.0' } });

test('overwrites nothing, not even through a broken link', async () => {
  const folder = folderWith({ 'agent.ts': 'mine', 'package.json': INSTALLED });
  symlinkSync(join(folder, 'elsewhere'), join(folder, 'rule.ts'));
  expect((await init({ folder })).kept).toEqual(['agent.ts', 'rule.ts', 'package.json']);
  expect([read(folder, 'agent.ts'), read(folder, 'package.json')]).toEqual(['mine', INSTALLED]);
  expect(existsSync(join(folder, 'elsewhere'))).toBe(false);
  expect((await init({ folder })).written).toEqual([]);
});

test("says what to add to the user's package.json, and those commands replace nothing in it", async () => {
  const own = { scripts: { test: 'jest' }, dependencies: { chainmarket: '1.0.0', zod: '4.0.0' } };
  const folder = folderWith({ 'package.json': JSON.stringify(own) });
  const { next, written } = await commandJson('init', { cwd: folder });
  expect(written.filter((file) => file.endsWith('.tgz'))).toEqual([]);
  execFileSync('sh', ['-ec', next.filter((line) => line.startsWith('npm pkg')).join('\n')], { cwd: folder });

  const manifest = JSON.parse(read(folder, 'package.json'));
  expect(manifest).toMatchObject(own);
  expect(Object.keys(manifest.scripts)).toEqual(['test', 'test:market', 'check', 'tournament']);
  expect(manifest.dependencies).toHaveProperty('rxjs');
  expect((await commandJson('init', { cwd: folder })).next).toEqual([
    'npm install',
    'npm run test:market',
    'npm run check',
    'npm run tournament',
  ]);
});

const PLACEHOLDER = 'echo "Error: no test specified" && exit 1';
const FROM_NPM_INIT = {
  type: 'commonjs',
  author: 'Zoë',
  scripts: { test: PLACEHOLDER },
  dependencies: { chainmarket: '1.0.0', zod: '4.0.0' },
};

test.each([
  ['as npm writes it', JSON.stringify(FROM_NPM_INIT, null, 2)],
  ['on one line', JSON.stringify(FROM_NPM_INIT)],
  ['from Windows', `\uFEFF${JSON.stringify(FROM_NPM_INIT, null, '\t').replaceAll('\n', '\r\n')}`],
])('completes the package.json of npm init, %s, and loses nothing in it', async (_name, text) => {
  const folder = folderWith({ 'package.json': text.replace('{', '{"id":12345678901234567890,') });
  const { written, kept, next } = await init({ folder });
  expect([written.at(-1), kept]).toEqual(['package.json', []]);
  expect(next.slice(1)).toEqual(['npm install', 'npm test', 'npm run check', 'npm run tournament']);

  const after = read(folder, 'package.json');
  expect(after).toContain('12345678901234567890');
  expect(JSON.parse(after.trim())).toMatchObject({
    ...FROM_NPM_INIT,
    scripts: { test: 'vitest run', check: expect.any(String), tournament: expect.any(String) },
    devDependencies: { vitest: expect.any(String) },
  });
  expect((await init({ folder })).written).toEqual([]);
});

test("leaves alone a package.json that is a link, or whose test script only resembles npm's", async () => {
  const linked = folderWith({ 'real.json': JSON.stringify(FROM_NPM_INIT) });
  symlinkSync('real.json', join(linked, 'package.json'));
  expect((await init({ folder: linked })).kept).toEqual(['package.json']);

  const text = JSON.stringify({ ...FROM_NPM_INIT, scripts: { test: `jest || ${PLACEHOLDER}` } });
  const folder = folderWith({ 'package.json': text });
  expect((await init({ folder })).next).toContain('npm run test:market');
  expect(read(folder, 'package.json')).toBe(text);
});

test('refuses a broken package.json, and a file for a folder, and writes nothing', async () => {
  const folder = folderWith({ 'package.json': '{' });
  await expect(init({ folder })).rejects.toThrow(/Cannot read .*package.json/);
  await expect(init({ folder: join(folder, 'package.json') })).rejects.toThrow('Choose another folder');
  expect(readdirSync(folder)).toEqual(['package.json']);
});
