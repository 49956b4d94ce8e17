import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { saveReport } from '../../../arenas/node/files/save-report.js';
import { run } from '../../../arenas/node/index.js';
import { InputError } from '../../../engine/errors.js';
import { defineAgent } from '../../../sdk/index.js';
import { folderWith } from '../../e2e/cli.js';
import { bars, SAMPLES, summaryOf } from './samples.js';

const result = { format: 1, command: 'run', notices: [], config: { seed: 7 } };
const read = (folder, name) => readFileSync(join(folder, name), 'utf8');
const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, read(folder, name)]));
const table = (name, rows) => ({ name, columns: [{ title: 'share', format: 'share' }], rows });
const chart = bars(['a'], [1]);

function saved(summary, commandLine, folder = folderWith()) {
  saveReport(folder, result, summary, commandLine);
  return contents(folder);
}

describe('a report', () => {
  it('has the result, a file for each table and chart, and a page', () => {
    const files = saved(summaryOf([chart, chart], { table: table('shares', [[1 / 3], [2e-9]]) }));
    expect(Object.keys(files)).toEqual([
      'bars-2.svg',
      'bars.svg',
      'report.html',
      'result.json',
      'shares.csv',
    ]);
    expect(JSON.parse(files['result.json'])).toEqual(result);
    expect(files['shares.csv']).toBe('share\n0.3333333333333333\n2e-9\n');
    expect(files['report.html']).toContain('>0.3333<');
    expect(files['bars.svg']).toMatch(
      /^<svg [^>]+><title>Bars<\/title><rect [^>]+fill="#fff"><\/rect><text [^>]+>Bars</,
    );
  });

  it('starts with the answer, and ends with the command or else the config', () => {
    const textOf = (files) =>
      files['report.html']
        .split('<body>')[1]
        .replace(/<[^>]+>/g, '')
        .trim();
    expect(textOf(saved(summaryOf([]), 'chainmarket run'))).toMatch(/^The answer\..*chainmarket run$/s);
    expect(textOf(saved(summaryOf([])))).toMatch(/&quot;seed&quot;: 7\n}$/);
  });

  it('has the same bytes whatever was drawn before, and is drawn without a warning', () => {
    const spies = [vi.spyOn(console, 'warn'), vi.spyOn(console, 'error')];
    onTestFinished(() => vi.restoreAllMocks());
    const first = saved(SAMPLES.hostile);
    const [, second] = [saved(SAMPLES.extreme), saved(SAMPLES.hostile)];
    expect(second).toEqual(first);
    for (const spy of spies) expect(spy).not.toHaveBeenCalled();
  });

  it("keeps users' text as text, and inside the folder", () => {
    const { 'names.csv': csv, ...others } = saved(SAMPLES.hostile, '<script>');
    for (const text of Object.values(others)) expect(text).not.toMatch(/<script|<img/);
    expect(others['intervals.svg']).toContain('>&lt;script>alert(1)&lt;/script><');
    expect(parse(csv).slice(0, 3)).toEqual([
      ["'=1+1", 'gain'],
      ['<script>alert(1)</script>', '-1.5'],
      ["'=1+1", '-1.5'],
    ]);
  });

  it('shows the start of a long table, and saves all of it', () => {
    const rows = Array.from({ length: 20_000 }, (_, at) => [at]);
    const files = saved(summaryOf([], { table: table('long', rows) }));
    expect(files['report.html']).toContain('The first 500 rows. All 20,000 are in long.csv');
    expect(files['report.html'].length).toBeLessThan(50_000);
    expect(parse(files['long.csv'])).toHaveLength(20_001);
  });
});

describe('a second report in a folder', () => {
  it('replaces the first, and leaves none of its files', () => {
    const folder = folderWith();
    saved(summaryOf([chart], { table: table('shares', [[1]]) }), 'first', folder);
    const second = summaryOf([], { table: table('shares', [[2]]) });
    expect(saved(second, 'second', folder)).toEqual(saved(second, 'second'));
  });

  it("keeps the user's files, even one with a table's name, and a chart that the user edited", () => {
    const own = { 'notes.txt': 'mine', 'other.svg': 'mine', 'shares.csv': 'mine' };
    const folder = folderWith(own);
    saved(summaryOf([chart], { table: table('shares', [[1]]) }), 'first', folder);
    writeFileSync(join(folder, 'bars.svg'), 'edited');
    const files = saved(summaryOf([], { table: table('shares', [[2]]) }), 'second', folder);
    expect(files).toMatchObject({ ...own, 'bars.svg': 'edited', 'shares-2.csv': 'share\n2\n' });
    expect(files['report.html']).toContain('>shares-2.csv<');
  });
});

describe('an unusable folder', () => {
  it.each([
    ['file', 'a file is in the way'],
    ['file/below', 'a file is in the way'],
    ['taken', 'report.html there is a folder'],
    ['dangling', 'no such file or directory'],
    ['x'.repeat(300), 'name too long'],
  ])('is refused before the market opens: %#', async (name, reason) => {
    const folder = folderWith({ file: '' });
    mkdirSync(join(folder, 'taken/report.html'), { recursive: true });
    symlinkSync(join(folder, 'nowhere'), join(folder, 'dangling'));
    const create = vi.fn();
    const agents = [defineAgent({ name: 'watched', create })];
    const error = await run({ out: join(folder, name), agents }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(`${reason}. Choose another folder.`);
    expect(create).not.toHaveBeenCalled();
  });

  it('is looked for without leaving a trace', async () => {
    const folder = folderWith();
    await expect(run({ out: join(folder, 'a/b'), mechanism: 'no-such' })).rejects.toThrow('no-such');
    expect(readdirSync(folder)).toEqual([]);
    await run({ out: join(folder, 'a/b'), size: 2 });
    expect(existsSync(join(folder, 'a/b/stays.svg'))).toBe(true);
  });
});
