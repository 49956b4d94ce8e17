// Runs one command over every built-in mechanism under each supported Node, and compares all that it writes.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const RELEASES = [20, 22, 24];
const main = resolve(import.meta.dirname, '../dist/arenas/node/cli/main.js');
const scratch = mkdtempSync(join(tmpdir(), 'chainmarket-nodes-'));
const output = (program, words, cwd) =>
  execFileSync(program, words, { cwd, encoding: 'utf8', maxBuffer: Infinity });

/** Installs a release of Node apart from the project, so that `npm ci` need not fetch it. */
function installNode(release) {
  if (process.version.startsWith(`v${release}.`)) return process.execPath;
  const prefix = join(scratch, `install-${release}`);
  output('npm', ['install', '--prefix', prefix, '--no-save', '--loglevel=error', `node@${release}`]);
  return join(prefix, 'node_modules/node/bin/node');
}

const { mechanisms, priceRules, agents } = JSON.parse(output(process.execPath, [main, 'list', '--json']));
const choices = [
  ...mechanisms.map(({ name }) => name).filter((name) => name !== 'posted-queue'),
  ...priceRules.map(({ name }) => `posted-queue:rule=${name}`),
  // The powers of the default decay, a half, are exact however they are computed.
  'posted-queue:rule=recency,decay=0.83',
];
const command = [
  ...'tournament --size 60 --trials 2 --volatility 0.05 --workers 0 --out out'.split(' '),
  ...choices.flatMap((choice) => ['--mechanism', choice]),
  ...agents.flatMap(({ name }) => ['--agent', name]),
];

function filesUnder(release) {
  const node = installNode(release);
  const version = output(node, ['--version']).trim();
  if (!version.startsWith(`v${release}.`)) throw new Error(`Asked for Node ${release}, and got ${version}.`);
  const folder = join(scratch, `run-${release}`);
  mkdirSync(folder);
  const files = { 'standard output': output(node, [main, ...command], folder) };
  for (const name of readdirSync(join(folder, 'out')))
    files[name] = readFileSync(join(folder, 'out', name), 'utf8');
  return { version, files };
}

try {
  const [first, ...others] = RELEASES.map(filesUnder);
  for (const { version, files } of others) {
    const names = Object.keys({ ...first.files, ...files });
    const differing = names.filter((name) => files[name] !== first.files[name]);
    if (differing.length > 0) process.exitCode = 1;
    console.log(
      `${version} against ${first.version}, over ${choices.length} mechanisms: ` +
        (differing.length > 0
          ? `other bytes in ${differing.join(', ')}`
          : `${names.length} outputs are the same`),
    );
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
