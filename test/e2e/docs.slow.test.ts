import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bin, cliJson, folderWith, root } from './cli.js';
import { CI, follow, read } from './manual.js';

const PAGES = [
  'docs/tutorial.md',
  'docs/chain.md',
  'docs/writing-agents.md',
  'docs/waiting.md',
  'docs/writing-mechanisms.md',
  'docs/markets.md',
  'docs/command-line.md#Options from a file',
  'docs/files.md#Running a result again',
  'docs/mechanisms.md#The continuous auction',
  'docs/tournaments.md#Latency',
  'docs/experiments.md#The classic experiments',
  'docs/programs.md#An environment',
];

const PROGRAMS = {
  chainmarket: bin,
  tsx: join(root, 'node_modules/tsx/dist/cli.mjs'),
  vitest: join(root, 'node_modules/vitest/vitest.mjs'),
  tsc: join(root, 'node_modules/typescript/bin/tsc'),
};

/** An npm command needs a registry, or is this very suite, so one of the CI scripts must run it. */
function isSetUp(command) {
  const npm = /^npm (run )?\S+/.exec(command)?.[0];
  return npm ? new RegExp(`${npm}\\s`).test(CI) : /^(cd|mkdir) /.test(command);
}

/** Stands in for `npm install`, and only once a command needs it: the command line itself must not. */
function install(folder) {
  const modules = join(folder, 'node_modules');
  if (existsSync(modules)) return;
  mkdirSync(join(modules, '.bin'), { recursive: true });
  symlinkSync(bin, join(modules, '.bin/chainmarket'));
  symlinkSync(root, join(modules, 'chainmarket'));
  for (const name of ['rxjs', 'zod', 'vitest', '@types']) {
    symlinkSync(join(root, 'node_modules', name), join(modules, name));
  }
}

function run(command, folder) {
  const [, program, rest] = /^(?:npx |(?=chainmarket))(\w+)( .*|)$/.exec(command) ?? [];
  const isScript = command.startsWith('sh ');
  if (!isScript) expect(Object.keys(PROGRAMS), `No test runs: ${command}`).toContain(program);
  if (program !== 'chainmarket') install(folder);
  const words = isScript ? [command] : [`"$0" "$1"${rest}`, process.execPath, PROGRAMS[program]];
  const { status, stdout, stderr } = spawnSync('sh', ['-ec', ...words], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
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
  follow(page, {
    save(name, code) {
      writeFileSync(join(folder, name), code);
      if (!name.endsWith('.csv')) saved.push(name);
    },
    run(command) {
      if (isSetUp(command)) return '';
      ran.push(command);
      return run(command, folder);
    },
  });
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

test('every example compiles, keeps its contract, and runs as its first line says', () => {
  const names = readdirSync(join(root, 'docs/examples')).filter((name) => name.endsWith('.ts'));
  const examples = Object.fromEntries(names.map((name) => [name, read(`docs/examples/${name}`)]));
  const folder = folderWith(examples);
  expect(cliJson('check . --trials 30', folder).results).toHaveLength(names.length);
  for (const code of Object.values(examples)) run(`${/Try: (.*)/.exec(code)[1]} --size 100`, folder);
  typeCheck(names, folder);
});
