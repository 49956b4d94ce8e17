import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fragmentOf } from '../../arenas/web/playground/work/link.js';
import { createRandom } from '../../sdk/index.js';
import { chromiumPath } from './browser.js';
import { root } from './cli.js';
import {
  act,
  answer,
  codeOf,
  downloads,
  drop,
  editor,
  eventually,
  files,
  FIRST,
  press,
  usePlayground,
  write,
} from './playground.js';

const released = (name) =>
  JSON.parse(readFileSync(join(root, `test/fixtures/0.2.0/playground-${name}.json`), 'utf8'));
const HEADER = 'id,side,arrival,departure,value\n';
const BENCH = 'chainmarket:bench:my-agent.ts';
const THEIRS = { ...FIRST, code: `console.log('ran');${FIRST.code.replace("'my-agent'", "'theirs'")}` };

const saved = (page) => page.evaluate(() => ({ ...globalThis.localStorage }));
const ownFiles = (page) => eventually(() => page.locator('[label="Your files"] option').allInnerTexts());

async function prepend(page, text) {
  await editor(page).press('ControlOrMeta+Home');
  await page.keyboard.insertText(text);
}

async function saveAs(page, button, name) {
  await press(page, button);
  await page.getByLabel('File name').fill(name);
  await page.keyboard.press('Enter');
}

async function secondTab(page) {
  const second = await page.context().newPage();
  await second.goto(page.url());
  await editor(second).waitFor();
  return second;
}

describe.skipIf(!chromiumPath)("the playground's saved work", () => {
  const { site, open } = usePlayground();

  async function expectWatched(page, { trades, allocative }) {
    await answer(page);
    expect(JSON.parse((await downloads(page))['result.json'])).toMatchObject({ trades, allocative });
  }

  it('opens what 0.2.0 saved, and its links', async () => {
    const { storage, watched } = released('storage');
    const page = await open('', { storage });
    await eventually(() => files(page).inputValue()).toBe(storage['chainmarket:open']);
    for (const name of Object.keys(watched)) {
      await files(page).selectOption(name);
      await expectWatched(page, watched[name]);
    }
    expect(await saved(page)).toMatchObject(storage);
    for (const link of released('links')) {
      await page.goto(site.address + link.fragment);
      await press(page, 'Run this code');
      await expectWatched(page, link.watched);
    }
  });

  it("runs a link's action, but only after a click, and never in place of saved work", async () => {
    const page = await open('', { expected: /^ran$/ });
    await act(page, 'Rank');
    await write(page, THEIRS.code);
    await press(page, 'Share');
    const link = await page.getByLabel('Link', { exact: true }).inputValue();
    await write(page, `// mine\n${FIRST.code}`);
    await page.goto(link);
    await page.getByText('has not run').waitFor();

    const logs = [];
    page.on('console', (message) => logs.push(message.text()));
    await editor(page).press('ControlOrMeta+Enter');
    // An edit saves the code, which must not make it trusted.
    await page.locator('[name=trials]').fill('3');
    await page.reload();
    await page.getByText('has not run').waitFor();
    await prepend(page, 'const wrong: string = 1;');
    await page.locator('.pg-type-warning').waitFor();
    expect(logs).toEqual([]);
    await press(page, 'Run this code');
    await answer(page);
    expect(await page.locator('.pg-command').innerText()).toMatch(/tournament .*--trials 3/);
    expect(logs).toContain('ran');

    await files(page).selectOption('my-agent.ts');
    await page.goto(link.slice(0, -9));
    await page.getByText('This link is damaged').waitFor();
    await codeOf(page).toContain('// mine');
    await prepend(page, ' ');
    await page.getByText('This link is damaged').waitFor({ state: 'detached' });
  });

  it("keeps a link's edits through an example, the way back, the tour and a reload", async () => {
    const link = site.address + (await fragmentOf({ bench: THEIRS }));
    const page = await open(link);
    await page.getByRole('link', { name: 'Tour of Chain' }).click();
    await page.getByRole('link', { name: 'Playground' }).click();
    await page.reload();
    await codeOf(page).toContain('theirs');
    await press(page, 'Back to my work');
    await codeOf(page).not.toContain('theirs');
    await ownFiles(page).toEqual([]);

    for (const number of [1, 2]) {
      await page.goto(link);
      await codeOf(page).toMatch(/^console/);
      await prepend(page, `// edit ${number}\n`);
      await files(page).selectOption('follower.ts');
    }
    await ownFiles(page).toEqual(['my-agent.ts, draft 1', 'my-agent.ts, draft 2']);
    await files(page).selectOption('my-agent.ts, draft 1');
    await page.getByRole('link', { name: 'Tour of Chain' }).click();
    await page.reload();
    await page.getByRole('link', { name: 'Playground' }).click();
    await codeOf(page).toMatch(/^\/\/ edit 1/);
  });

  it('keeps more large trader files than local storage could, and drops those that nothing uses', async () => {
    const page = await open(await fragmentOf({ bench: THEIRS }));
    const stored = () =>
      page.evaluate(async () => {
        const result = (request) => new Promise((done) => (request.onsuccess = () => done(request.result)));
        const database = await result(globalThis.indexedDB.open('chainmarket'));
        return result(database.transaction('trader-files').objectStore('trader-files').count());
      });
    for (const name of ['a', 'b', 'c']) {
      const rows = Array.from({ length: 1900 }, (_, at) => `${name.repeat(1000)}${at},buyer,1,1,5\n`);
      if (name !== 'a') await saveAs(page, 'Make a copy', name);
      await drop(page.locator('.pg-top'), `${name}.csv`, HEADER + rows.join(''));
      await page.getByText(`1,900 buyers and 0 sellers of ${name}.csv`).waitFor();
      await prepend(page, `// ${name}\n`);
    }
    await page.reload();
    await codeOf(page).toMatch(/^\/\/ c/);
    await page.getByText('The traders come from c.csv').waitFor();
    await files(page).selectOption('b.ts');
    await page.getByText('The traders come from b.csv').waitFor();
    expect(await stored()).toBe(3);
    await press(page, /^Remove$/);
    await eventually(stored).toBe(2);
  });

  it('names, copies and deletes files, and a renamed rule is still the mechanism', async () => {
    const page = await open();
    await files(page).selectOption('second-price.ts');
    await prepend(page, '// mine\n');
    await saveAs(page, 'Rename', 'follower');
    await page.getByText('There is already a file called follower.ts').waitFor();
    await press(page, 'Cancel');
    await saveAs(page, 'Rename', 'my rule');
    await saveAs(page, 'Make a copy', 'other.ts');
    await ownFiles(page).toEqual(['my-rule.ts', 'other.ts']);
    await act(page, 'Watch');
    expect(await page.locator('.pg-command').innerText()).toContain('--mechanism ./other.ts');

    page.once('dialog', (dialog) => dialog.dismiss());
    await press(page, 'Delete');
    await ownFiles(page).toContain('other.ts');
    page.once('dialog', (dialog) => dialog.accept());
    await press(page, 'Delete');
    await page.reload();
    await ownFiles(page).toEqual(['my-rule.ts']);
    await files(page).selectOption('my-rule.ts');
    await codeOf(page).toMatch(/^\/\/ mine/);
    await files(page).selectOption('second-price.ts');
    await codeOf(page).toMatch(/^import/);
  });

  it('gives each tab its own open file and its own undo', async () => {
    const page = await open();
    const second = await secondTab(page);
    await prepend(page, '// first\n');
    await codeOf(second).toContain('// first');
    await editor(second).press('ControlOrMeta+End');
    await second.keyboard.insertText('// second');
    await codeOf(page).toContain('// second');

    await files(page).selectOption('follower.ts');
    await second.reload();
    await codeOf(second).toMatch(/^\/\/ first/);
    await files(page).selectOption('my-agent.ts');
    await editor(page).press('ControlOrMeta+z');
    await codeOf(second).toMatch(/^import[^]*\/\/ second$/);

    await saveAs(second, 'Make a copy', 'shared');
    await files(page).selectOption('shared.ts');
    second.once('dialog', (dialog) => dialog.accept());
    await press(second, 'Delete');
    await page.getByText('Another tab has renamed or deleted').waitFor();
    await codeOf(page).toContain('// second');
  });

  it('takes a drop anywhere, and keeps the market until a file can be read', async () => {
    const page = await open('#tour');
    const alert = (hasText) => page.getByRole('alert').filter({ hasText }).waitFor();
    await drop(page.locator('.pg-tour'), 'good.csv', `${HEADER}A,buyer,1,1,"5,5"\nB,buyer,1,1,4\n`);
    await page.getByText('2 buyers and 0 sellers of good.csv').waitFor();
    await page.locator('[name=decimal]').selectOption('comma');
    const before = (await saved(page))[BENCH];
    await drop(page.locator('.pg-top'), 'bad.csv', `${HEADER}A,buyer,3,1,5\n`);
    await alert(/has not changed[^]*bad\.csv, line 2/);
    expect(await page.getByText('Read it again').count()).toBe(0);
    await drop(page.locator('.pg-top'), 'unclear.csv', `${HEADER}A,buyer,1,1,"1,200"\nX,seller,1,1,3\n`);
    await alert('decimal = point (below)');
    await page.getByText('The traders come from good.csv').waitFor();
    expect((await saved(page))[BENCH]).toBe(before);
    expect(before).toContain('good.csv');

    // The file waits through an edit, and through a setting that does not help.
    await prepend(page, ' ');
    const banner = page.locator('.pg-banner');
    await banner.locator('[name=encoding]').fill('none');
    await press(page, 'Read it again');
    await alert('no encoding "none"');
    await banner.locator('[name=encoding]').fill('');
    await banner.locator('[name=decimal]').selectOption('point');
    await press(page, 'Read it again');
    await page.getByText('1 buyer and 1 seller of unclear.csv').waitFor();
    expect(await page.locator('.pg-banner.pg-warning').count()).toBe(0);
    expect(await act(page, 'Watch')).toContain('surplus of 1,197');
    await press(page, /^Remove$/);
    await banner.waitFor({ state: 'detached' });

    await prepend(page, '// mine\n');
    await drop(editor(page), 'my-agent.ts', `// dropped\r\n${FIRST.code}`);
    await codeOf(page).toMatch(/^\/\/ dropped/);
    await ownFiles(page).toEqual(['my-agent-2.ts']);
    await files(page).selectOption('my-agent.ts');
    await codeOf(page).toMatch(/^\/\/ mine/);
  });

  it('holds on to work that a full storage refuses, and warns until it is saved', async () => {
    const page = await open();
    await page.evaluate(() => {
      for (let size = 2 ** 22; size >= 1; size /= 2) {
        try {
          globalThis.localStorage.setItem(`other ${size}`, 'x'.repeat(size));
        } catch {
          // The next size may fit.
        }
      }
    });
    await prepend(page, '// mine\n');
    await page.getByText('could not save my-agent.ts').waitFor();
    await files(page).selectOption('follower.ts');
    await files(page).selectOption('my-agent.ts');
    await codeOf(page).toMatch(/^\/\/ mine/);
    await page.evaluate(() => globalThis.localStorage.clear());
    await prepend(page, ' ');
    await page.getByText('could not save').waitFor({ state: 'detached' });
  });

  it('makes no link of work that is too large for one, and says so', async () => {
    const page = await open();
    const random = createRandom(1);
    const rows = Array.from(
      { length: 10_000 },
      (_, at) => `t${at},${at % 2 ? 'buyer' : 'seller'},1,1,${random()}\n`,
    );
    await drop(editor(page), 'large.csv', HEADER + rows.join(''));
    await page.getByText('The market now has').waitFor();
    await press(page, 'Share');
    await page.getByText('too large for a link').waitFor();
    expect(await page.getByLabel('Link', { exact: true }).count()).toBe(0);
  });

  it('keeps damaged saved work, and says so', async () => {
    const page = await open('', { storage: { [BENCH]: '{"code":"mi' } });
    await page.getByText('could not be read').waitFor();
    await write(page, '// new');
    expect(Object.values(await saved(page))).toContain('{"code":"mi');
  });
});
