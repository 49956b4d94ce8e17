import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { folderWith } from '../../e2e/cli.js';
import { agentSource } from '../plugins/sources.js';
import { finish, linesOf, start, until } from '../trials/processes.js';
import { refusal, workbook } from './helpers.js';

const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=64' };
const manyRows = (count) => gzipSync(`side,arrival,departure,value\n${'b,1,2,9\n'.repeat(count)}`);

it('refuses more orders than fit in memory, and does not crash', async () => {
  const folder = folderWith({ 'raw.gz': manyRows(1_500_000) });
  const { status, stderr } = await finish('import raw.gz --to traders.csv', folder, { env: SMALL_HEAP });
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^error: raw.gz is too large for the 64 MB.*\n$/),
  ]);
});

it('refuses an endless line', async () => {
  expect(await refusal(gzipSync('x'.repeat(17_000_000)))).toContain('line of over 16 million characters');
});

it('reads a sheet whose XML is larger than the heap', async () => {
  const rows = Array(40_000).fill(['b', 1, 2, 9, 'note '.repeat(400)]);
  const bytes = workbook([['side', 'arrival', 'departure', 'value', 'note'], ...rows], { level: 1 });
  const { stdout } = await finish('import raw --to traders.csv --json', folderWith({ raw: bytes }), {
    env: SMALL_HEAP,
  });
  expect(JSON.parse(stdout).traders).toBe(40_000);
});

it('keeps no copy that Ctrl-C could leave behind', async () => {
  // This reports once the last of the gzip file is unpacked, and the text is about to be read.
  const spy = `const { decode } = TextDecoder.prototype;
    TextDecoder.prototype.decode = function (bytes, options) {
      if (options?.stream) for (require('fs').writeSync(2, 'reading');;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
      return decode.call(this, bytes, options);
    };`;
  const [folder, TMPDIR] = [folderWith({ 'raw.gz': manyRows(10), 'spy.cjs': spy }), folderWith()];
  const running = start('import raw.gz --to traders.csv', folder, {
    env: { TMPDIR, NODE_OPTIONS: '-r ./spy.cjs' },
  });
  await until(() => running.output.stderr.includes('reading'), 'the file to be unpacked');
  running.signalGroup('SIGINT');
  await running.ended;
  expect([readdirSync(TMPDIR), readdirSync(folder)]).toEqual([[], ['raw.gz', 'spy.cjs']]);
});

it('leaves nothing beside --events and --outcomes when Ctrl-C stops a market', async () => {
  const top = `import { appendFileSync } from 'node:fs'; let seen = 0;`;
  const each = `if (++seen === 900) { appendFileSync('stalled', '\\n'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0); }`;
  const folder = folderWith({ 'mine.ts': agentSource({ top, each }), 'out/events.jsonl': 'earlier' });
  const running = start(
    'run --size 1000 --agent ./mine.ts --events out/events.jsonl --outcomes out/outcomes.csv',
    folder,
  );
  await until(() => linesOf(folder, 'stalled').length > 0, 'the market to be under way');
  running.signalGroup('SIGINT');
  await running.ended;
  expect(readdirSync(join(folder, 'out'))).toEqual(['events.jsonl']);
  expect(readFileSync(join(folder, 'out/events.jsonl'), 'utf8')).toBe('earlier');
});
