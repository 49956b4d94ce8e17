import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { bin, cliJson, folderWith, root } from './cli.js';

const PAGES = [
  'README.md',
  'docs/writing-agents.md',
  'docs/writing-mechanisms.md',
  'docs/running-again.md',
  'docs/scenarios.md',
  'docs/continuous.md',
  'docs/learning.md',
  'docs/your-own-data.md',
];
const read = (path) => readFileSync(join(root, path), 'utf8');
const CI = read('.ci/run') + read('test/e2e/installs.sh');

const PROGRAMS = {
  chainmarket: bin,
  tsx: join(root, 'node_modules/tsx/dist/cli.mjs'),
  vitest: join(root, 'node_modules/vitest/vitest.mjs'),
  tsc: join(root, 'node_modules/typescript/bin/tsc'),
};

function blocksOf(page) {
  const fences = read(page).matchAll(/^ *```(\w*)(?: (\S+))?\n([^]*?)^ *```$/gm);
  return [...fences].map(([, language, file, code]) => ({ language, file, code }));
}

const commandsOf = (code) =>
  code
    .replaceAll('\\\n', '')
    .split('\n')
    .map((line) => line.replace(/(^|\s)#.*/, '').trim())
    .filter(Boolean);

/** An npm command needs a registry, or is this very suite, so one of the CI scripts must run it. */
function isSetUp(command) {
  const npm = /^npm (run )?\S+/.exec(command)?.[0];
  return npm ? new RegExp(`${npm}\\s`).test(CI) : /^(git clone|cd|mkdir) /.test(command);
}

/** Stands in for `npm install`, and only once a command needs it: the command line itself must not. */
function install(folder) {
  const modules = join(folder, 'node_modules');
  if (existsSync(modules)) return;
  mkdirSync(modules);
  symlinkSync(root, join(modules, 'chainmarket'));
  for (const name of ['rxjs', 'zod', 'vitest', '@types']) {
    symlinkSync(join(root, 'node_modules', name), join(modules, name));
  }
}

function run(command, folder) {
  const [, program, rest] = /^(?:npx |(?=chainmarket))(\w+)( .*|)$/.exec(command) ?? [];
  expect(Object.keys(PROGRAMS), `No test runs: ${command}`).toContain(program);
  if (program !== 'chainmarket') install(folder);
  const { status, stdout, stderr } = spawnSync(
    'sh',
    ['-ec', `"$0" "$1"${rest}`, process.execPath, PROGRAMS[program]],
    { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28 },
  );
  expect(status, `${command}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

function typeCheck(files, folder) {
  const flags =
    '--ignoreConfig --strict --noEmit --skipLibCheck --target es2023 --module preserve --types node';
  if (files.length > 0) run(`npx tsc ${flags} ${files.join(' ')}`, folder);
}

test.each(PAGES)('every sample and command in %s works, in an empty folder', { timeout: 600_000 }, (page) => {
  const folder = folderWith();
  const saved = [];
  const ran = [];
  for (const { language, file, code } of blocksOf(page)) {
    // programs.test.ts runs the samples in Python.
    expect(['ts', 'jsonc', 'python', 'csv', 'sh', 'text', ''], `No test runs:\n${code}`).toContain(language);
    if (language === 'ts' || language === 'jsonc') {
      const name = /^\/\/ ([\w.-]+\.(?:m?ts|json))\n/.exec(code)?.[1];
      expect(name, `Start this sample with "// name.ts":\n${code}`).toBeDefined();
      writeFileSync(join(folder, name), code);
      saved.push(name);
    }
    if (language === 'csv') {
      expect(file, `Give this sample a name, as in "csv name.csv":\n${code}`).toBeDefined();
      writeFileSync(join(folder, file), code);
    }
    if (language !== 'sh') continue;
    for (const command of commandsOf(code)) {
      if (command.split('&&').every((part) => isSetUp(part.trim()))) continue;
      const printed = run(command, folder);
      if (page === 'README.md') expect(printed, command).not.toContain('Notice (');
      ran.push(command);
    }
  }
  expect(ran).not.toEqual([]);
  expect(
    saved.filter((name) => !ran.join().includes(name)),
    'No command runs these samples',
  ).toEqual([]);
  typeCheck(
    saved.filter((name) => name.endsWith('ts')),
    folder,
  );
});

test('the first agent of the manual, alone in a folder, plays as the built-in one that it imitates', () => {
  const folder = folderWith({ 'cautious.ts': blocksOf('docs/writing-agents.md')[0].code });
  const { results } = cliJson(
    'tournament --agent ./cautious.ts --agent truthful --mechanism greedy --size 200 --trials 2',
    folder,
  );
  expect(readdirSync(folder)).toEqual(['cautious.ts']);
  expect(results[0].standings.find(({ agent }) => agent === 'cautious')).toMatchObject({ faults: 0 });

  const surplusOf = (agent) => cliJson(`run --mechanism greedy --size 200 --agent ${agent}`, folder).surplus;
  expect(surplusOf('./cautious.ts')).toBe(surplusOf('shade:margin=0.05'));
  expect(surplusOf('./cautious.ts:margin=0')).toBe(surplusOf('truthful'));
});

test('every example compiles, keeps its contract, and runs as its first line says', () => {
  const names = readdirSync(join(root, 'docs/examples'));
  const examples = Object.fromEntries(names.map((name) => [name, read(`docs/examples/${name}`)]));
  const folder = folderWith(examples);
  expect(cliJson('check . --trials 30', folder).results).toHaveLength(names.length);
  for (const code of Object.values(examples)) run(`${/Try: (.*)/.exec(code)[1]} --size 100`, folder);
  typeCheck(names, folder);
});

test('every link in the manual leads to a file, and to a heading in it', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const pages = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
  const broken = ['README.md', ...pages.map((name) => `docs/${name}`)].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      const found = existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor));
      return found ? [] : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});
