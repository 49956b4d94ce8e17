import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { csvRows } from '../../../arenas/report/csv.js';
import { bin, folderWith } from '../../e2e/cli.js';
import { commandLine } from '../../e2e/in-process.js';
import { buyer, seller } from './helpers.js';

const COLUMNS = ['id', 'side', 'arrival', 'departure', 'value'];
const csv = (traders) =>
  csvRows([COLUMNS, ...traders.map((trader) => COLUMNS.map((column) => trader[column]))]);

const OWN_BID = `
  import { defineMatchingRule } from 'chainmarket/sdk';
  export default defineMatchingRule({
    name: 'own-bid',
    match: ({ bids: [buyer], asks: [seller] }) =>
      buyer && seller && buyer.value >= 3 && seller.value <= 3
        ? [{ buyer, seller, buyerPrice: Math.min(buyer.value, 1000), sellerPrice: 3 }]
        : [],
  });`;
const LAST_VALUE = `
  import { definePriceRule, stateless } from 'chainmarket/sdk';
  export default definePriceRule({ name: 'last', create: () => stateless(({ left }) => left.at(-1)?.value) });`;

/** Runs a printed command in a shell, and returns its fills. */
function fillsOf(command, folder) {
  const script = `chainmarket() { "$NODE" "$BIN" "$@"; }\n${command} --events events.jsonl`;
  execFileSync('sh', ['-c', script], {
    cwd: folder,
    env: { ...process.env, NODE: process.execPath, BIN: bin },
  });
  const events = readFileSync(join(folder, 'events.jsonl'), 'utf8').trim().split('\n');
  return events.map((line) => JSON.parse(line)).filter(({ type }) => type === 'fill');
}

test.each([
  [
    'a generated market',
    ['--mechanism', 'chain-ewma:smoothing=0.3,variant=lenient', '--search', '8', '--seed', '-7'],
  ],
  ["a user's rule and odd ids", ['--mechanism', "./my rule's.ts:variant=strict", '--traders', 'odd.csv']],
])('the saved commands replay an example from %s', async (_name, flags) => {
  const odd = [buyer('=1+1', 1, 2, 10.123), seller(' <script>"x", $(y); é ', 1, 2, 1.234)];
  const folder = folderWith({ "my rule's.ts": OWN_BID, 'odd.csv': csv(odd) });
  const out = "my 'out' $dir";
  const { status, stdout, stderr } = await commandLine(
    ['audit', ...flags, '--agent', 'shade', '--trials', '2', '--examples', '1', '--out', out],
    { cwd: folder },
  );
  expect(status, stderr).toBe(0);

  const saved = (name) => readFileSync(join(folder, out, name), 'utf8');
  const [example] = JSON.parse(saved('result.json')).hindsight.examples;
  const commands = saved('example-1.sh').match(/^chainmarket .*/gm);
  expect(stdout.match(/chainmarket run .*/g)).toEqual(commands);
  expect(example.lyingPlay.fills.length).toBeGreaterThan(0);
  expect(commands.map((command) => fillsOf(command, folder))).toMatchObject([
    example.truthfulPlay.fills,
    example.lyingPlay.fills,
  ]);
  expect(saved('report.html')).not.toContain('<script>"x"');
  expect(saved('example-1-lying.csv')).not.toMatch(/^=/m);
});

test('any number of workers gives the same bytes', async () => {
  const folder = folderWith({ 'last.ts': LAST_VALUE });
  const command = 'audit --mechanism ./last.ts:variant=lenient --search 12 --trials 3 --examples 1 --json';
  const output = async (workers) =>
    (await commandLine(`${command} --workers ${workers}`, { cwd: folder })).stdout;
  const outputs = [await output(0), await output(2)];
  expect(JSON.parse(outputs[0]).hindsight.examples.length).toBeGreaterThan(0);
  expect(outputs[1]).toBe(outputs[0]);
});
