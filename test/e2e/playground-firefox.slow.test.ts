import { launch } from 'puppeteer-core';
import { describe, expect, it, onTestFinished } from 'vitest';
import { firefoxPath } from './browser.js';
import { folderWith } from './cli.js';
import { commandLine } from './in-process.js';
import { eventually, FIRST, useHost } from './playground.js';

if (!firefoxPath) console.warn('Firefox is not installed, so the playground is not run in it.');

describe.skipIf(!firefoxPath)('the playground in Firefox', () => {
  const site = useHost();

  it("edits, watches, ranks, audits, and finds an error's line", { timeout: 400_000 }, async () => {
    // Playwright drives only its own build of Firefox. Puppeteer speaks WebDriver BiDi, which any build does.
    const browser = await launch({ browser: 'firefox', executablePath: firefoxPath, timeout: 120_000 });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    await page.setViewport({ width: 1360, height: 860 });
    await page.goto(site.address);

    const textOf = async (selector) =>
      (await page.waitForSelector(selector)).evaluate((one) => one.innerText);
    async function act(name) {
      await page.click(`.pg-actions ::-p-text(${name})`);
      return textOf('.pg-answer, .pg-results .pg-problem');
    }
    /** Types at the end of a line, after deleting its last characters. */
    async function edit(line, deleted, text) {
      await page.click(`.cm-line:nth-child(${line})`);
      await page.keyboard.press('End');
      for (let times = 0; times < deleted; times++) await page.keyboard.press('Backspace');
      await page.keyboard.type(text);
    }
    await page.waitForSelector('.replay');

    await edit(6, 1, '.03;');
    const cwd = folderWith({ 'my-agent.ts': FIRST.code.replace('margin = 0;', 'margin = 0.03;') });
    const words = (text) => text.replace(/\s+/g, ' ');
    for (const name of ['Watch', 'Rank', 'Audit']) {
      const shown = await act(name);
      const line = (await textOf('.pg-command')).replace('npx chainmarket ', '');
      const { stdout } = await commandLine(name === 'Watch' ? line : `${line} --workers 0`, { cwd });
      expect(words(stdout)).toContain(words(shown));
    }

    await page.reload();
    await page.waitForSelector('.replay');
    expect(await textOf('.cm-content')).toContain('margin = 0.03;');
    await edit(14, 1, '.a.b,');
    expect(await act('Watch')).toMatch(/^Line 14: The agent my-agent broke/);
    await eventually(() => textOf('.pg-type-warning')).toMatch(/^Line 14: Property 'a' does not exist/);
  });
});
