import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../../arenas/web/playground/work/examples.js';
import { fragmentOf } from '../../arenas/web/playground/work/link.js';
import { chromiumPath } from './browser.js';
import { cli, folderWith } from './cli.js';
import {
  act,
  answer,
  drop,
  editor,
  eventually,
  expectRepeated,
  files,
  FIRST,
  press,
  usePlayground,
  write,
} from './playground.js';

describe.skipIf(!chromiumPath)('the playground', () => {
  const { site, open } = usePlayground();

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

    await files(page).selectOption('follower.ts');
    await files(page).selectOption('my-agent.ts');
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
    await page.getByRole('columnheader', { name: 'loss' }).waitFor();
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
      await files(page).selectOption(name);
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

    await files(page).selectOption('last-value.ts');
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
      page.locator('[type=file]').setInputFiles({
        name,
        mimeType: 'text/plain',
        buffer: Buffer.from('id,side,arrival,departure,value\nA,buyer,1,1,5\n'),
      });
    // An earlier file's format must not be applied to the next.
    await choose('earlier.csv');
    await page.getByText('The traders come from earlier').waitFor();
    await page.locator('[name=decimal]').selectOption('point');
    await drop(editor(page), "Ann's $run 12:30.csv", Buffer.from(rows.join('\r\n'), 'latin1'));
    await page.getByText('The traders come from Ann').waitFor();
    await act(page, 'Watch');
    const result = await expectRepeated(page);
    expect(result.trades).toBe(1);
    expect(result.notices).not.toEqual([]);
    expect(await page.locator('img').count()).toBe(0);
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

    await page.locator('[name=seed]').fill('2');
    await page.locator('.pg-stale').waitFor();
    await page.locator('[name=seed]').fill('');
    await page.locator('.pg-stale').waitFor({ state: 'detached' });
  });

  it('opens an audit with a verdict that the starter does not decide', async () => {
    const page = await open();
    await page.locator('[name=size]').fill('40');
    expect(await act(page, 'Audit')).toMatch(
      /^Under greedy, does lying pay on average\? Yes\..*\s+Could.*\? Yes\.$/,
    );
    await page.getByText('Your strategy, my-agent, told no lie.').waitFor();
    await expectRepeated(page);

    await page.locator('[name=size]').fill('100');
    await page.locator('[name=trials]').fill('10');
    await page.getByLabel('Mechanism').selectOption('chain-mcafee');
    expect(await act(page, 'Audit')).toMatch(
      /^Under chain-mcafee.*\? No\..*\s+Could.*\? Yes, but few could\.$/,
    );
    await page.getByRole('link', { name: 'third stop' }).click();
    await page.getByText('A waiting order can change who else is admitted').waitFor();

    await page.getByRole('link', { name: 'Audit the strict variant' }).click();
    expect(await answer(page)).toMatch(/^Under chain-mcafee:variant=strict.*\? No\..*\s+Could.*\? No\./);
    expect(await page.getByRole('link', { name: 'third stop' }).count()).toBe(0);
  });

  it('offers a market that can test a cautious mechanism, and prints both commands behind a learnt answer', async () => {
    const page = await open();
    await page.locator('[name=trials]').fill('10');
    await page.getByLabel('Mechanism').selectOption('chain-simple-match');
    expect(await act(page, 'Audit')).toMatch(/\? Not tested[^]*\? Not tested/);
    await press(page, 'busier market');
    await page.locator('.pg-command', { hasText: '--interarrival 0.1' }).waitFor();
    expect(await answer(page)).toMatch(/\? No\.[^]*\? No\./);
    expect(await page.getByText('busier market').count()).toBe(0);

    await files(page).selectOption('follower.ts');
    await page.locator('.pg-command', { hasText: 'follower.ts' }).waitFor();
    await page.locator('[name=trials]').fill('10');
    await page.getByLabel('Mechanism').selectOption('naive-trade-reduction');
    expect(await act(page, 'Audit')).toContain('learnt for this market');
    await expectRepeated(page);
    await expectRepeated(page, 'exploit.json');
  });

  it('learns a lie, draws its map, and opens the liar, which then wins', async () => {
    const page = await open();
    await page.locator('[name=trials]').fill('10');
    expect(await act(page, 'Exploit')).toContain('Under greedy lying pays');
    expect(await page.locator('.pg-chart svg').count()).toBeGreaterThan(1);
    await expectRepeated(page);
    await page.setViewportSize({ width: 340, height: 700 });
    await page.locator('.pg-chart .marks text', { hasText: /^bid$/ }).first().waitFor();
    await press(page, 'Open the liar');
    await page.locator('.pg-command', { hasText: './liar.ts' }).waitFor();
    expect(await act(page, 'Rank')).toMatch(/^Under greedy, liar-1 wins/);
    expect(await page.locator('.pg-type-warning').count()).toBe(0);
  });

  it('keeps code from the network and from storage', async () => {
    const code = `
      const url = '${site.address}mock.js';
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
    const page = await open(await fragmentOf({ bench: { ...FIRST, code } }), {
      expected: /Content Security Policy/,
    });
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
      await page.locator('.pg-steps [aria-current=true]', { hasText: `${step + 1}` }).waitFor();
      const replay = page.locator('.pg-tour .replay', { hasText: `${liar} claims to arrive late` });
      expect(await replay.innerText()).toContain(`Order book in period ${[1, 1, 2][step]}`);
    }
    await page.getByRole('link', { name: 'Playground' }).click();
    await write(page, FIRST.code.replace("'my-agent'", "'from-disk'"));
    expect(await act(page, 'Rank')).toContain('from-disk');
  });

  it('keeps the answer in view on a phone, after the tour and after a press', async () => {
    const page = await open('#tour');
    await page.setViewportSize({ width: 375, height: 700 });
    const top = async () => (await page.locator('.pg-answer').boundingBox()).y;
    const isInView = (y) => y >= 0 && y < 500;
    await page.locator('.pg-steps button').last().click();
    await page.getByRole('link', { name: 'Audit the posted queue' }).click();
    await page.locator('.pg-answer', { hasText: 'Under posted-queue' }).waitFor();
    await eventually(top).toSatisfy(isInView);
    expect(await act(page, 'Rank')).toContain('score');
    await eventually(top).toSatisfy(isInView);
  });
});
