import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { EXAMPLES } from '../../arenas/web/playground/work/examples.js';
import { fragmentOf } from '../../arenas/web/playground/work/link.js';
import { siteFiles } from '../../dist/arenas/node/play/site.js';
import { FORMS, waiterSource } from '../arenas/trials/policies.js';
import { chromiumPath, launch } from './browser.js';
import { bin, cli, folderWith } from './cli.js';

const FIRST = EXAMPLES.get('my-agent.ts').bench;
const PATH = '/a/class/2/';

if (!chromiumPath) console.warn('Chromium is not installed, so the playground is not run in it.');

describe.skipIf(!chromiumPath)('the playground', () => {
  let browser, host, address;
  /** What the mock host was asked for, besides the playground's files. */
  const strays = [];

  beforeAll(async () => {
    const files = siteFiles();
    host = createServer(({ url }, response) => {
      const name = url.startsWith(PATH) ? url.slice(PATH.length) || 'index.html' : '';
      if (!files.has(name)) strays.push(url);
      const type = { html: 'text/html', css: 'text/css' }[name.split('.')[1]] ?? 'text/javascript';
      response.writeHead(200, {
        'Content-Type': `${type}; charset=utf-8`,
        'Access-Control-Allow-Origin': '*',
      });
      response.end(files.get(name) ?? '');
    });
    await once(host.listen(0, '127.0.0.1'), 'listening');
    address = `http://127.0.0.1:${host.address().port}${PATH}`;
    browser = await launch();
  });
  afterAll(async () => {
    await browser?.close();
    host?.close();
  });

  /** Opens the page. The test fails on any console message or request that is not the page's own. */
  async function open(url = address, expected = /$^/) {
    const context = await browser.newContext({ viewport: { width: 1360, height: 860 } });
    const page = await context.newPage();
    const problems = [];
    page.on('console', (message) => expected.test(message.text()) || problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => {
      const isOwn = /^(blob|data|file):/.test(request.url()) || request.url().startsWith(address);
      if (!isOwn) problems.push(request.url());
    });
    onTestFinished(async () => {
      await context.close();
      expect([...problems, ...strays.splice(0)]).toEqual([]);
    });
    await page.goto(url);
    return page;
  }

  const press = (page, name) => page.getByRole('button', { name }).first().click();
  const answer = (page) =>
    page.locator('.pg-answer, .pg-results .pg-problem').first().innerText({ timeout: 120_000 });
  const act = (page, name) => press(page, new RegExp(`^${name}`)).then(() => answer(page));
  const editor = (page) => page.getByRole('textbox', { name: 'Code', exact: true });
  const saved = (page) => page.evaluate(() => ({ ...globalThis.localStorage }));
  async function write(page, code) {
    await editor(page).press('ControlOrMeta+a');
    await page.keyboard.insertText(code);
  }

  /** Runs the command that the page shows, in a shell, on the files that it offers. Both must say the same. */
  async function expectRepeated(page) {
    const files = {};
    for (const button of await page
      .locator('.pg-results')
      .getByRole('button', { name: /^Download/ })
      .all()) {
      const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
      files[download.suggestedFilename()] = await buffer(await download.createReadStream());
    }
    const line = await page.locator('.pg-command').innerText();
    const command = line.replace(/^npx chainmarket/, `"${process.execPath}" "${bin}"`);
    const here = line.includes('chainmarket run') ? '' : '--workers 0';
    const result = JSON.parse(execSync(`${command} ${here} --json`, { cwd: folderWith(files) }));
    expect({ ...JSON.parse(files['result.json']), provenance: null }).toEqual({
      ...result,
      provenance: null,
    });
    for (const { message } of result.notices)
      expect(await page.locator('.pg-results').textContent()).toContain(message);
    return result;
  }

  it('lets a newcomer beat truthful, as the command line does, and keeps the work', async () => {
    const page = await open();
    await page.locator('.replay').waitFor();
    expect(await act(page, 'Rank')).toContain('tied');
    await write(page, FIRST.code.replace('margin = 0;', 'margin = 0.03;'));
    await page.getByText('from before your last change').waitFor();
    const sentence = await act(page, 'Rank');
    const [winner] = (await expectRepeated(page)).results[0].standings;
    expect(sentence).toBe(`Under greedy, my-agent wins with a score of ${winner.mean.toFixed(4)}.`);

    await page.getByLabel('Mechanism').selectOption('chain-mcafee');
    expect(await act(page, 'Rank')).toContain('truthful wins');

    await page.getByLabel('Examples').selectOption('follower.ts');
    await page.getByLabel('Examples').selectOption('my-agent.ts');
    await page.reload();
    expect(await editor(page).innerText()).toContain('margin = 0.03;');

    // Each play starts the file afresh, and has the same Math.random as under Node.
    await write(page, `let seen = Math.random();${FIRST.code.replace('(1 - margin)', '(1 - seen++ / 900)')}`);
    await act(page, 'Rank');
    await expectRepeated(page);
  });

  it("draws a report's lines and matrices", async () => {
    const page = await open();
    await page.getByRole('img', { name: 'Values and prices over time' }).waitFor();
    await page.locator('[name=trials]').fill('3');
    await page.locator('[name=head-to-head]').selectOption('true');
    await act(page, 'Rank');
    const { length } = (await expectRepeated(page)).results[0].standings;
    const cells = page.getByRole('img', { name: /^Head.to.head/ }).locator('.marks rect');
    expect(await cells.count()).toBe(length * (length - 1));
  });

  it('plays every example, and audits rules as the command line does', async () => {
    const page = await open();
    for (const name of EXAMPLES.keys()) {
      await page.getByLabel('Examples').selectOption(name);
      await page.locator('.pg-command', { hasText: name }).waitFor();
    }
    await page.locator('[name=clearEvery]').fill('2');
    await act(page, 'Rank');
    expect((await expectRepeated(page)).config.mechanisms[0].label).toBe('chain-second-price:clearEvery=2');

    const gap =
      'id,side,arrival,departure,value\nA,buyer,1,2,10\nB,buyer,2,2,5\nX,seller,1,2,1\nY,seller,1,2,2\n';
    await page.locator('[name=clearEvery]').fill('');
    await page
      .locator('[type=file]')
      .setInputFiles({ name: 'gap.csv', mimeType: 'text/csv', buffer: Buffer.from(gap) });
    await page.getByText('The traders come from').waitFor();
    await act(page, 'Audit');
    const { hindsight } = await expectRepeated(page);
    expect(hindsight.examples.length).toBeGreaterThan(0);
    const example = page.locator('.pg-section', { hasText: hindsight.examples[0].story }).first();
    expect(await example.locator('.replay').count()).toBe(1);

    await page.getByLabel('Examples').selectOption('last-value.ts');
    await page.locator('[name=initialPrice]').waitFor();
    await page.getByLabel('Mechanism').selectOption('posted-queue');
    await act(page, 'Watch');
    expect((await expectRepeated(page)).config.mechanism.file).toBe('./last-value.ts');
  });

  it('reads a dropped trader file as the command line does, and keeps its names text', async () => {
    const page = await open();
    const rows = [
      'id;side;arrival;departure;value;agent',
      '<img src=x>;buyer;1;2;10,5;a',
      'José;seller;1;2;3,25;b',
    ];
    await answer(page);
    const choose = (name) =>
      page.locator('[type=file]').setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from('') });
    await choose('agent.ts');
    await page.getByText('agent.ts is code').waitFor();
    // An earlier file's format must not be applied to the next.
    await choose('earlier.csv');
    await page.locator('[name=decimal]').selectOption('point');
    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new globalThis.DataTransfer();
        transfer.items.add(new globalThis.File([new Uint8Array(bytes)], "Ann's $class.csv"));
        return transfer;
      },
      [...Buffer.from(rows.join('\r\n'), 'latin1')],
    );
    await editor(page).dispatchEvent('drop', { dataTransfer });
    await page.getByText('The traders come from Ann').waitFor();
    await act(page, 'Watch');
    const result = await expectRepeated(page);
    expect(result.trades).toBe(1);
    expect(result.notices).not.toEqual([]);
    expect(await page.locator('img').count()).toBe(0);
  });

  it('shows errors at their line, and stops an endless loop', async () => {
    const page = await open();
    const underEditor = page.locator('.pg-code .pg-problem');
    for (const [from, to, problem] of [
      ['margin = 0;', 'margin = ;', /^Line 6: .*syntax error/],
      ['margin = 0;', 'margin = 0, margin = 1;', /^Line 6: .*already been declared/],
      ['trader: id,', 'trader: id', /^Line 15: .*"departure"/],
      ["'rxjs'", "'node:fs'", /^Line 2: .*imports "node:fs"/],
    ]) {
      await write(page, FIRST.code.replace(from, to));
      await underEditor.filter({ hasText: problem }).waitFor();
    }
    await write(page, FIRST.code.replace('trader: id', 'trader: id.a.b'));
    expect(await act(page, 'Watch')).toMatch(/^Line 14: The agent my-agent broke/);
    expect(await act(page, 'Rank')).toMatch(/^Line 14: /);
    expect((await page.locator('.cm-lintRange-error').allInnerTexts()).join('')).toBe('trader: id.a.b,');

    await write(page, FIRST.code.replace('trader: id', 'trader: (() => { for (;;); })()'));
    await press(page, /^Rank/);
    await press(page, 'Stop');
    await page.getByText('Stopped.').waitFor();
    expect(await act(page, 'Watch')).toContain('endless loop in my-agent.ts');
    await write(page, FIRST.code);
    expect(await act(page, 'Watch')).toContain('greedy made');
    await expect.poll(() => page.workers().length, { timeout: 20_000 }).toBeLessThan(2);
  });

  it('gives a policy the same earnings as a stream, as a function, and as one that waits', async () => {
    const page = await open();
    await page.locator('[name=size]').fill('30');
    await page.locator('[name=trials]').fill('3');
    const results = [];
    for (const code of Object.values(FORMS)) {
      await write(page, code);
      await page.getByText('from before your last change').waitFor();
      await act(page, 'Rank');
      results.push((await expectRepeated(page)).results);
    }
    expect(results[0][0].standings.map(({ agent }) => agent)).toContain('policy');
    expect(results).toEqual([results[0], results[0], results[0]]);
  });

  it('breaks a stream that waits, and a promise that never settles, as the command line does', async () => {
    const page = await open();
    const streamOf = (orders) => `import { defineAgent } from 'chainmarket/sdk';
      import { delay, map, mergeMap, Subject } from 'rxjs';
      const truth = ({ id, departure, value }) => ({ trader: id, departure, value });
      export default defineAgent({ name: 'late', create: () => ({ arrivals$ }, out$ = new Subject()) => ${orders} });`;
    for (const orders of [
      'arrivals$.pipe(delay(2), map(truth))',
      'arrivals$.pipe(mergeMap(async (one) => truth(one)))',
      '(arrivals$.subscribe((one) => setTimeout(() => out$.next(truth(one)))), out$)',
      '(arrivals$.subscribe(async (one) => out$.next(await truth(one))), out$)',
    ]) {
      await write(page, streamOf(orders));
      expect(await act(page, 'Watch'), orders).toMatch(
        /late broke: it waits for a promise or timer.*everyPeriod/,
      );
      await act(page, 'Rank');
      expect(await page.locator('.pg-results').innerText(), orders).toContain(
        'it waits for a promise or timer',
      );
    }
    await write(page, waiterSource('await new Promise(() => undefined);'));
    expect(await act(page, 'Watch')).toMatch(/^Line 5: .*time limit of 10 s/);
  });

  it("runs a link's code only after a click, and never in place of saved work", async () => {
    const author = await open();
    await write(author, `console.log('ran');${FIRST.code.replace("'my-agent'", "'theirs'")}`);
    await author.removeAllListeners('console');
    await press(author, 'Share');
    const link = await author.getByLabel('Link', { exact: true }).inputValue();

    const page = await open(address, /^ran$/);
    const logs = [];
    page.on('console', (message) => logs.push(message.text()));
    await write(page, `// mine\n${FIRST.code}`);
    const before = await saved(page);
    await page.goto(link);
    await page.getByText('has not run').waitFor();
    await editor(page).press('ControlOrMeta+Enter');
    // Longer than the pause after which the page loads the user's own code.
    await page.waitForTimeout(1200);
    expect(logs).toEqual([]);
    await press(page, 'Run this code');
    expect(await act(page, 'Rank')).toContain('theirs');
    expect(logs).toContain('ran');
    await page.locator('[name=seed]').fill('2');
    expect(await saved(page)).toEqual(before);
    await press(page, 'Save a copy');
    expect(await saved(page)).toMatchObject(before);

    await page.getByLabel('Examples').selectOption('my-agent.ts');
    await page.goto(link.slice(0, -9));
    await page.getByText('This link is damaged').waitFor();
    expect(await editor(page).innerText()).toContain('// mine');
    await page.goto(link);
    await page.getByText('has not run').waitFor();
    expect(await page.getByText('This link is damaged').count()).toBe(0);
  });

  it("does not save one tab's old code over another's", async () => {
    const page = await open();
    const second = await page.context().newPage();
    await second.goto(address);
    await editor(second).waitFor();
    await answer(second);
    await write(page, `// newer\n${FIRST.code}`);
    await second.getByText('// newer').waitFor();
    await second.locator('[name=seed]').fill('5');
    await expect.poll(() => page.locator('[name=seed]').inputValue(), { timeout: 20_000 }).toBe('5');
    await page.reload();
    expect(await editor(page).innerText()).toContain('// newer');
  });

  it('says when a result is not about the code in the editor, or is out of date', async () => {
    const page = await open();
    await write(page, EXAMPLES.get('second-price.ts').bench.code);
    await act(page, 'Watch');
    expect(await page.locator('.pg-results > :first-child').innerText()).toContain(
      'does not use my-agent.ts',
    );

    await page.locator('.pg-command').scrollIntoViewIfNeeded();
    await page.getByLabel('Mechanism').selectOption('./my-agent.ts');
    const [panel, warning] = [
      await page.locator('.pg-results').boundingBox(),
      await page.locator('.pg-stale').boundingBox(),
    ];
    expect(warning.y).toBeGreaterThanOrEqual(panel.y);
    expect(await act(page, 'Watch')).toContain('chain-second-price');
    expect(await page.locator('.pg-unused').count()).toBe(0);
  });

  it('keeps damaged saved work, and says so', async () => {
    const page = await open();
    await page.evaluate(() =>
      globalThis.localStorage.setItem('chainmarket:bench:my-agent.ts', '{"code":"mi'),
    );
    await page.reload();
    await page.getByText('could not be read').waitFor();
    await write(page, '// new');
    expect(Object.values(await saved(page))).toContain('{"code":"mi');
  });

  it('keeps code from the network and from storage', async () => {
    const code = `
      const url = '${address}mock.js';
      const opened = (source) => new Promise((resolve, reject) => Object.assign(source, { onopen: resolve, onsuccess: resolve, onload: resolve, onmessage: resolve, onerror: reject }));
      const ways = {
        nothing: () => 0,
        fetch: () => fetch(url, { mode: 'no-cors' }),
        import: () => (0, eval)('import("' + url + '")'),
        importScripts: () => importScripts(url),
        xhr: () => { const request = new XMLHttpRequest(); request.open('GET', url, false); request.send(); },
        webSocket: () => opened(new WebSocket(url.replace('http', 'ws'))),
        eventSource: () => opened(new EventSource(url)),
        font: () => new FontFace('a', 'url(' + url + ')').load(),
        worker: () => opened(new Worker(url)),
        indexedDB: () => opened(indexedDB.open('a')),
        caches: () => caches.open('a'),
        files: () => navigator.storage.getDirectory(),
        localStorage: () => localStorage.length,
      };
      const open = [];
      for (const [name, way] of Object.entries(ways)) try { await way(); open.push(name); } catch {}
      throw new Error('<b>open:</b> ' + open);`;
    const page = await open(address + (await fragmentOf({ ...FIRST, code })), /Content Security Policy/);
    await press(page, 'Run this code');
    expect(await answer(page)).toMatch(/<b>open:<\/b> nothing$/);
  });

  it('outlives a forged answer', async () => {
    const page = await open();
    await write(
      page,
      `MessagePort.prototype.postMessage = new Proxy(MessagePort.prototype.postMessage, {
      apply: (post, port) => post.call(port, '{"type":"outcome","summary":7}') });${FIRST.code}`,
    );
    expect(await act(page, 'Watch')).toContain('could not be read');
  });

  it('gives the tour, from a folder on the disk', async () => {
    const folder = folderWith();
    cli(['play', '--out', 'my class'], folder);
    const index = join(folder, 'my class/index.html');
    const page = await open(`${pathToFileURL(index)}#tour`);
    for (const [step, liar] of ['B1', 'B1', 'A'].entries()) {
      await page.locator('.pg-steps button').nth(step).click();
      await page.locator('.pg-tour .replay', { hasText: `${liar} claims to arrive late` }).waitFor();
    }
  });
});
