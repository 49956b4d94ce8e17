import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { EXAMPLES } from '../../arenas/web/playground/work/examples.js';
import { siteFiles } from '../../dist/arenas/node/play/site.js';
import { chromiumPath, launch } from './browser.js';
import { bin, folderWith } from './cli.js';

export const FIRST = EXAMPLES.get('my-agent.ts').bench;
const PATH = '/a/class/2/';

if (!chromiumPath) console.warn('Chromium is not installed, so the playground is not run in it.');

/** Serves the playground from a folder of a mock host, for the tests of one `describe`. */
export function useHost() {
  /** `strays` is what the host was asked for, besides the playground's files. */
  const site = { address: '', strays: [] };
  const files = siteFiles();
  const host = createServer(({ url }, response) => {
    const name = url.startsWith(PATH) ? url.slice(PATH.length) || 'index.html' : '';
    // Playwright fills the storage from a blank page, which has no icon.
    if (!files.has(name) && url !== '/favicon.ico') site.strays.push(url);
    const type = { html: 'text/html', css: 'text/css' }[name.split('.')[1]] ?? 'text/javascript';
    response.writeHead(200, { 'Content-Type': `${type}; charset=utf-8`, 'Access-Control-Allow-Origin': '*' });
    response.end(files.get(name) ?? '');
  });
  beforeAll(async () => {
    await once(host.listen(0, '127.0.0.1'), 'listening');
    site.address = `http://127.0.0.1:${host.address().port}${PATH}`;
  });
  afterAll(() => void host.close());
  return site;
}

/** One Chromium for the tests of one `describe`. */
export function usePlayground() {
  const site = useHost();
  let browser;
  beforeAll(async () => void (browser = await launch()));
  afterAll(() => browser?.close());

  /** Opens the page. The test fails on any console message or request that is not the page's own. */
  async function open(url = '', { expected = /$^/, storage = {} } = {}) {
    const localStorage = Object.entries(storage).map(([name, value]) => ({ name, value }));
    const context = await browser.newContext({
      viewport: { width: 1360, height: 860 },
      storageState: { cookies: [], origins: [{ origin: new URL(site.address).origin, localStorage }] },
    });
    context.setDefaultTimeout(90_000);
    const page = await context.newPage();
    const problems = [];
    page.on('console', (message) => expected.test(message.text()) || problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => {
      const isOwn = /^(blob|data|file):/.test(request.url()) || request.url().startsWith(site.address);
      if (!isOwn) problems.push(request.url());
    });
    onTestFinished(async () => {
      await context.close();
      expect([...problems, ...site.strays.splice(0)]).toEqual([]);
    });
    await page.goto(new URL(url, site.address).href);
    return page;
  }
  return { site, open };
}

export const press = (page, name) => page.getByRole('button', { name }).first().click();
export const answer = (page) =>
  page.locator('.pg-answer, .pg-results .pg-problem').first().innerText({ timeout: 170_000 });
export const act = (page, name) => press(page, new RegExp(`^${name}`)).then(() => answer(page));
export const editor = (page) => page.getByRole('textbox', { name: 'Code', exact: true });
export const files = (page) => page.getByLabel('Files', { exact: true });
export const eventually = (read) => expect.poll(read, { timeout: 60_000 });
export const codeOf = (page) => eventually(() => editor(page).innerText());

export async function write(page, code) {
  await editor(page).press('ControlOrMeta+a');
  await page.keyboard.insertText(code);
}

/** Drops a file on an element, as a user's drag would. */
export async function drop(target, name, content) {
  const dataTransfer = await target.page().evaluateHandle(
    ([name, bytes]) => {
      const transfer = new globalThis.DataTransfer();
      transfer.items.add(
        new globalThis.File([Uint8Array.from(bytes, (letter) => letter.charCodeAt(0))], name),
      );
      return transfer;
    },
    [name, Buffer.from(content).toString('latin1')],
  );
  await target.dispatchEvent('dragover', { dataTransfer });
  await target.page().getByText('Drop a trader file, or').waitFor();
  await target.dispatchEvent('drop', { dataTransfer });
}

/** The files that the result offers, by the names that the browser gives them. */
export async function downloads(page) {
  const saved = {};
  for (const button of await page
    .locator('.pg-results')
    .getByRole('button', { name: /^Download/ })
    .all()) {
    const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
    saved[download.suggestedFilename()] = await buffer(await download.createReadStream());
  }
  return saved;
}

/** Runs the command that the page shows, in a shell, on the files that it offers. Both must say the same. */
export async function expectRepeated(page, file = 'result.json') {
  const saved = await downloads(page);
  const lines = await page.locator('.pg-command').innerText();
  const line = lines.split('\n')[file === 'result.json' ? 0 : 1];
  const command = line.replace(/^npx chainmarket/, `"${process.execPath}" "${bin}"`);
  const here = line.includes('chainmarket run') ? '' : '--workers 0';
  const result = JSON.parse(execSync(`${command} ${here} --json`, { cwd: folderWith(saved), stdio: 'pipe' }));
  expect({ ...JSON.parse(saved[file]), provenance: null }).toEqual({ ...result, provenance: null });
  const shown = await page.locator('.pg-results').textContent();
  for (const { code } of result.notices) expect(shown).toContain(code);
  expect(shown.replace(lines, '')).not.toMatch(/\s--[a-z]|chainmarket list/);
  return result;
}
