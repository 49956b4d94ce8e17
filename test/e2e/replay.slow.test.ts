import { statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { amount } from '../../arenas/core/format.js';
import { chromiumPath, launch } from './browser.js';
import { folderWith } from './cli.js';
import { commandJson } from './in-process.js';

const HOSTILE = ['</script><img src=x>', '<!--<script>'];
const HEADER = 'id,side,arrival,departure,value\n';
const AUDIT = 'audit --mechanism greedy --size 6 --trials 2 --agent shade --workers 0 --examples 1 --out out';

describe.skipIf(!chromiumPath)('in Chromium', () => {
  let browser;
  beforeAll(async () => void (browser = await launch()));
  afterAll(() => browser.close());

  /** Opens a page of the output from disk. The test fails on any message, error or request. */
  async function open(folder, name, width = 1280) {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    const base = pathToFileURL(join(folder, 'out')).href;
    const problems = [];
    page.on('console', (message) => problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => {
      if (!request.isNavigationRequest() || !request.url().startsWith(base)) problems.push(request.url());
    });
    onTestFinished(async () => {
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
      await page.close();
      expect(problems).toEqual([]);
    });
    await page.goto(`${base}/${name}`);
    return page;
  }
  const texts = (page, selector) =>
    expect.poll(() => page.locator(selector).allTextContents(), { timeout: 30_000 });

  it("opens from the report, plays, steps, scrubs, and ends on the result's utilities", async () => {
    const folder = folderWith();
    const { agents } = await commandJson(
      'run --size 40 --mechanism greedy --agent shade --agent truthful --out out',
      { cwd: folder },
    );
    const page = await open(folder, 'report.html');
    await page.getByText('Watch the replay').click();
    await page.getByLabel('Period', { exact: true }).fill('11');
    await texts(page, '.rp-period b').toEqual(['12']);
    await page.keyboard.press('ArrowRight');
    await page.getByLabel('Step forward').click();
    await texts(page, '.rp-book h3').toEqual(['Order book in period 14']);
    expect((await page.locator('.rp-orders svg').first().boundingBox()).height).toBeGreaterThan(100);

    await page.getByLabel('View').selectOption('See as shade');
    await texts(page, '.rp-book h3').toEqual(['Order book in period 7']);
    await texts(page, '.rp-scores td:first-child').toEqual(['shade']);
    await page.getByLabel('View').selectOption('See everything');
    await page.getByLabel('Speed').selectOption('100');
    await page.getByRole('heading', { level: 1 }).click();
    await page.keyboard.press('Space');
    await texts(page, '.rp-running').toEqual(agents.map(({ utility }) => amount(utility)));
    await page.keyboard.press('Home');
    await texts(page, '.rp-running').toEqual(['0', '0']);
  });

  it('keeps ids as text, on a phone', async () => {
    const folder = folderWith({
      '<b>.csv': `${HEADER}${HOSTILE[0]},buyer,1,2,10\n${HOSTILE[1]},seller,2,3,4\n`,
    });
    await commandJson('run --traders <b>.csv --mechanism greedy --out out', { cwd: folder });
    const page = await open(folder, 'replay.html', 360);
    await page.locator('.rp-order').first().click();
    await texts(page, '.rp-fate').toEqual([expect.stringContaining(`It bought from ${HOSTILE[1]} at 7`)]);
    expect(await page.locator('dd').first().textContent()).toBe(HOSTILE[0]);
    expect(await page.locator('img, body > header b').count()).toBe(0);
  });

  it('labels close orders on their own lines and apart, and lists the traders in order', async () => {
    const values = { b10: 10, b2: 10, s1: 10.05, s2: 30 };
    const rows = Object.entries(values).map(([id, value]) => `${id},${id[0]},1,3,${value}\n`);
    const folder = folderWith({ 'close.csv': HEADER + rows.join('') });
    await commandJson('run --traders close.csv --mechanism greedy --out out', { cwd: folder });
    const page = await open(folder, 'replay.html');
    await texts(page, '.rp-trader option:enabled').toEqual(['b2', 'b10', 's1', 's2']);
    await expect.poll(() => page.locator('.rp-label').count()).toBe(4);
    const boxes = await page.locator('.rp-label').evaluateAll((labels) =>
      labels.map((label) => {
        const { x, y, width, height } = label.getBBox();
        const line = [...label.parentNode.querySelectorAll('.rp-stint')].find((order) =>
          order.textContent.startsWith(`${label.textContent}:`),
        );
        return { x, y, width, height, level: line.getBBox().y };
      }),
    );
    for (const box of boxes) {
      expect(Math.abs(box.y + box.height / 2 - box.level)).toBeLessThan(3);
      const touching = boxes.filter(
        ({ x, y, width }) => x < box.x + box.width && box.x < x + width && Math.abs(y - box.y) < box.height,
      );
      expect(touching).toEqual([box]);
    }
  });

  it('holds a stated window of a large market in under 2 MB', async () => {
    const folder = folderWith();
    await commandJson('run --size 12000 --replay-from 500 --out out', { cwd: folder });
    expect(statSync(join(folder, 'out/replay.html')).size).toBeLessThan(2_000_000);
    const page = await open(folder, 'replay.html');
    await texts(page, '.rp-window').toEqual([
      expect.stringMatching(/covers periods 500 to .* has 24,000\..* --replay-from \d+/),
    ]);
  });

  it('opens the order that is clicked, keeps the keys for the periods, and comes back after a reload', async () => {
    const folder = folderWith();
    await commandJson('run --mechanism dealer-queue --size 50 --agent truthful --agent shade --out out', {
      cwd: folder,
    });
    const page = await open(folder, 'replay.html');
    await texts(page, '.rp-figure h3').toEqual(["Dealer's stock", "Dealer's cash"]);
    await texts(page, '.rp-orders .rp-posted').toEqual(['posted price']);
    const ids = (await page.locator('.rp-stint').allTextContents()).map((title) => title.split(':')[0]);
    const opened = [];
    for (const at of ids.keys()) {
      opened.push(
        await page.evaluate(async (place) => {
          const { document, MouseEvent } = globalThis;
          const line = document.querySelectorAll('.rp-stint')[place];
          const [{ x, y, width, height }, frame] = [line, line.closest('.rp-plot')].map((one) =>
            one.getBoundingClientRect(),
          );
          const middle = {
            clientX: (x + Math.min(x + width, frame.right)) / 2,
            clientY: Math.round(y + height / 2),
          };
          line.dispatchEvent(new MouseEvent('click', { bubbles: true, ...middle }));
          await new Promise((done) => setTimeout(done));
          return document.querySelector('.rp-trader dd').textContent;
        }, at),
      );
    }
    expect(opened).toEqual(ids);

    await page.getByLabel('Find an id').fill('S42');
    await page.keyboard.press('Enter');
    await texts(page, '.rp-fate').toEqual([expect.stringContaining('s32 was ahead of it in the queue')]);
    await page.getByLabel('Speed').focus();
    await page.keyboard.press('ArrowRight');
    await texts(page, '.rp-period b').toEqual(['18']);
    await page.getByLabel('Step back').click();
    await page.keyboard.press('Space');
    await page.getByLabel('Pause').waitFor();
    await page.keyboard.press('End');
    await page.waitForURL(/period=58&trader=s42/);
    await page.reload();
    await texts(page, '.rp-period b, .rp-trader dd.rp-seller').toEqual(['58', 's42']);
  });

  it('finds a trader far down a long book', async () => {
    const rows = Array.from({ length: 300 }, (_, at) => `b${at},buyer,1,1,${1000 - at}\n`);
    const folder = folderWith({ 'long.csv': HEADER + rows.join('') });
    await commandJson('run --traders long.csv --mechanism greedy --out out', { cwd: folder });
    const page = await open(folder, 'replay.html');
    await page.getByLabel('Find an id').fill('b29');
    await page.getByLabel('Trader', { exact: true }).selectOption('b299');
    await texts(page, '.rp-order[aria-pressed=true]').toEqual([expect.stringContaining('number 300')]);
  });

  it('says that an empty market is empty', async () => {
    const folder = folderWith({ 'none.csv': HEADER });
    await commandJson('run --traders none.csv --out out', { cwd: folder });
    await texts(await open(folder, 'replay.html'), '.replay').toEqual([
      expect.stringContaining('no traders'),
    ]);
  });

  it("shows an audit's truth and lie side by side", async () => {
    const folder = folderWith();
    const [{ truthful, lying }] = (await commandJson(AUDIT, { cwd: folder })).hindsight.examples;
    const page = await open(folder, 'example-1-replay.html');
    await texts(page, 'tr:first-child > .rp-running').toEqual(
      [truthful, lying].map(({ utility }) => amount(utility)),
    );
    await texts(page, 'body > header').toEqual([expect.stringContaining('reduced to fewer traders')]);

    await page.setViewportSize({ width: 360, height: 640 });
    await page.locator('.rp-order').last().click();
    const story = await page.locator('.rp-fate').last().boundingBox();
    expect([story.y > 0, story.y + story.height < 640]).toEqual([true, true]);
    await texts(page, '.rp-trader .rp-tag').toEqual(['The truth', 'The lie']);
    for (const control of await page.locator('.replay :is(button, select, input)').all()) {
      const { width, height } = await control.boundingBox();
      expect(Math.min(width, height)).toBeGreaterThanOrEqual(40);
    }
    await page.getByText('Back to the report').click();
    await page.getByText('Watch the replay').waitFor();
  });
});
