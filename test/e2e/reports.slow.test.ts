import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { saveReport } from '../../arenas/node/files/save-report.js';
import { HOSTILE, SAMPLES } from '../arenas/report/samples.js';
import { chromiumPath, inspect, launch } from './browser.js';
import { cli, folderWith } from './cli.js';
import { commandLine } from './in-process.js';

const WIDTHS = [1280, 360];
const TRADERS = 'id,side,arrival,departure,value\n<script>,buyer,1,2,10\n=1+1,seller,2,3,4\nC,buyer,1,1,3\n';

/** Each command, with the least number of charts in its report. */
const COMMANDS = [
  ['run --size 500 --volatility 0.5', 3],
  ['run --size 30 --mechanism greedy', 4],
  ['run --traders traders.csv --mechanism greedy', 4],
  ['tournament --size 40 --trials 3 --agent truthful --agent shade --agent delay --head-to-head --evolve', 3],
  ['sweep --size 30 --trials 2 --workers 0', 3],
  ['sweep --size 30 --trials 2 --workers 0 --vary variant=strict,lenient --vary patience=2,4', 6],
  ['tune --size 30 --trials 2 --workers 0 --mechanism chain-ewma', 1],
  ['reproduce --size 10 --trials 2 --tuning-trials 2 --workers 0', 12],
  ['list', 0],
];

if (!chromiumPath) process.stderr.write('Chromium is not on PATH, so reports are not tested in a browser.\n');

it.runIf(process.env.CI)('has Chromium in CI', () => {
  expect(chromiumPath, 'Install the chromium package.').toBeDefined();
});

describe.skipIf(!chromiumPath)('in Chromium', () => {
  let browser;
  let page;
  beforeAll(async () => {
    browser = await launch();
    page = await browser.newPage();
  });
  afterAll(() => browser?.close());

  const svgFiles = (folder) => readdirSync(folder).filter((name) => name.endsWith('.svg'));

  async function expectReadable(folder, width) {
    const seen = await inspect(page, join(folder, 'report.html'), width);
    expect(seen).toMatchObject({ problems: [], overflow: 0, foreign: 0 });
    expect(seen.charts).toHaveLength(svgFiles(folder).length);
    for (const { title, unreadable } of seen.charts) expect(unreadable, `${title} at ${width}`).toEqual([]);
    return seen;
  }

  it.each(COMMANDS)('the report of %s reads on a desktop and on a phone', async (command, charts) => {
    const folder = folderWith({ 'traders.csv': TRADERS });
    const { status, stdout, stderr } = await commandLine(`${command} --out out`, { cwd: folder });
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    const answer = stdout.split('\n\n')[0].replace(/\s+/g, ' ');
    for (const width of WIDTHS) {
      const seen = await expectReadable(join(folder, 'out'), width);
      expect(seen.text.replace(/\s+/g, ' ').slice(0, answer.length)).toBe(answer);
      expect(seen.text.split('\n').at(-1)).toBe(`chainmarket ${command} --out out`);
      expect(seen.charts.length).toBeGreaterThanOrEqual(charts);
      for (const { title, marks } of seen.charts) expect(marks, title).toBeGreaterThan(0);
    }
  });

  it.each(Object.keys(SAMPLES))('a report of %s data reads at both widths', async (name) => {
    const folder = folderWith();
    saveReport(
      folder,
      {
        format: 1,
        command: 'run',
        notices: [{ code: 'out-of-scale', message: SAMPLES.hostile.answer }],
        config: {},
      },
      SAMPLES[name],
    );
    for (const width of WIDTHS) {
      const { charts } = await expectReadable(folder, width);
      for (const { title, marks } of charts) expect(marks > 0, title).toBe(name !== 'empty');
    }
  });

  it("each SVG file stands alone, and shows users' text as text", async () => {
    const folder = folderWith();
    saveReport(
      folder,
      {
        format: 1,
        command: 'run',
        notices: [{ code: 'out-of-scale', message: SAMPLES.hostile.answer }],
        config: {},
      },
      SAMPLES.hostile,
    );
    expect(svgFiles(folder)).toHaveLength(5);
    for (const name of svgFiles(folder)) {
      const { charts, ...seen } = await inspect(page, join(folder, name), 1280);
      expect(seen).toMatchObject({ problems: [], foreign: 0 });
      expect(charts[0].texts).toEqual(
        expect.arrayContaining([charts[0].title, expect.stringContaining(HOSTILE[0])]),
      );
    }
  });
});

describe('--out', () => {
  it('stays under 2 MB for a million traders', () => {
    const folder = folderWith();
    expect(cli('run --size 500000 --mechanism greedy --out .', folder).status).toBe(0);
    expect(JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8')).traders).toBe(1e6);
    const sizes = readdirSync(folder).map((name) => statSync(join(folder, name)).size);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(2e6);
  });

  it('is refused with exit code 2 where a file is in the way', async () => {
    const { status, stdout, stderr } = await commandLine('tournament --out taken', {
      cwd: folderWith({ taken: 'mine' }),
    });
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toBe('error: out: cannot save in "taken": a file is in the way. Choose another folder.\n');
  });
});
