import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../../arenas/web/playground/work/examples.js';
import { chromiumPath } from './browser.js';
import { cli, folderWith } from './cli.js';
import {
  act,
  answer,
  editor,
  eventually,
  expectRepeated,
  files,
  FIRST,
  press,
  usePlayground,
  write,
} from './playground.js';

const codeOf = (name) => EXAMPLES.get(name).bench.code;
const withPipe = (operator) =>
  FIRST.code
    .replace('{ map }', '{ delay, map, mergeMap, Observable }')
    .replace('.pipe(', `.pipe(${operator},`);

describe.skipIf(!chromiumPath)("the playground's editor", () => {
  const { open } = usePlayground();

  it('loads the compiler after the first market, on a later visit too', async () => {
    const page = await open();
    for (const visit of ['first', 'later']) {
      const hadMarket = page.evaluate(
        () =>
          new Promise((resolve) => {
            const { document, MutationObserver } = globalThis;
            const look = () =>
              document.querySelector('#types') && resolve(!!document.querySelector('.replay'));
            new MutationObserver(look).observe(document.body, { childList: true });
            look();
          }),
      );
      expect(await hadMarket, visit).toBe(true);
      await write(page, `// edited\n${FIRST.code}`);
      await act(page, 'Watch');
      await page.reload();
    }
  });

  it('warns of a type error without blocking, completes, and explains', async () => {
    const page = await open();
    await write(page, FIRST.code.replace("side === 'buyer'", "side === 'buy'"));
    expect(await page.locator('.pg-type-warning').innerText()).toMatch(/^Line 17: .*no overlap/);
    expect(await act(page, 'Watch')).toContain('greedy made');
    await page.getByText('Line 17 may not do what you meant').waitFor();
    await write(page, FIRST.code);
    await page.locator('.pg-type-warning').waitFor({ state: 'detached' });
    expect(await page.locator('.cm-lintRange').count()).toBe(0);

    await page.locator('.cm-line span', { hasText: 'defineAgent' }).last().hover();
    expect(await page.locator('.pg-explanation p').innerText()).toMatch(/agent/i);
    await page.locator('.cm-line', { hasText: 'market.arrivals$' }).click();
    await page.keyboard.press('Home');
    await page.keyboard.type('market.ru');
    await eventually(() => page.locator('.cm-completionLabel').allInnerTexts()).toEqual(['rules']);
  });

  it('gives a file the meaning that the command line does', async () => {
    const page = await open();
    const code = FIRST.code.replace("import { map } from 'rxjs';", '').replace(
      'const margin = 0;',
      `function Settings() {}
      namespace Settings { export const cut = 0.01; }
      enum Steps { One = 1 }
      enum Steps { Two = 2 }
      const doubled = (method: () => number, _: unknown) => () => 2 * method();
      class Plan { constructor(readonly steps = Steps.Two) {} @doubled size() { return 1; } }
      const margin = await Promise.resolve((Settings.cut ?? 0) * new Plan().steps * new Plan().size() * map.length);
      import { map } from 'rxjs';`,
    );
    await write(page, code);
    await act(page, 'Watch');
    const { surplus } = await expectRepeated(page);
    await write(page, FIRST.code.replace('margin = 0;', 'margin = 0.08;'));
    await act(page, 'Watch');
    expect((await expectRepeated(page)).surplus).toBe(surplus);
  });

  it('shows each mistake at its line, with true advice', async () => {
    const page = await open();
    for (const [from, to, problem] of [
      ['margin = 0;', 'margin = ;', /^Line 6: .*syntax error/],
      ['margin = 0;', 'margin = 0, margin = 1;', /^Line 6: .*already been declared/],
      ['trader: id,', 'trader: id', /^Line 15: .*',' expected/],
      ["'rxjs'", "'node:fs'", /^Line 2: .*imports "node:fs"/],
    ]) {
      await write(page, FIRST.code.replace(from, to));
      await page.locator('.pg-code .pg-problem').filter({ hasText: problem }).waitFor();
    }
    await write(page, FIRST.code.replace('trader: id', 'trader: id.a.b'));
    expect(await act(page, 'Watch')).toMatch(/^Line 14: The agent my-agent broke/);
    expect(await act(page, 'Rank')).toMatch(/^Line 14: /);
    expect((await page.locator('.cm-lintRange-error').allInnerTexts()).join('')).toBe('trader: id.a.b,');

    await write(page, codeOf('latecomer.ts').replace('params.wait', 'params.wiat'));
    expect(await act(page, 'Watch')).toMatch(/^Line 16: .*not NaN\. .*misspelt\.$/);
    await page.getByText(/Line 17 may not do.*'wiat'/).waitFor();

    await files(page).selectOption('last-value.ts');
    await write(page, codeOf('last-value.ts').replace('left.at', 'lefts.at'));
    expect(await act(page, 'Watch')).toMatch(/^Line 12: .*lefts is not defined/);
    await write(page, codeOf('last-value.ts').replace('?.value', '?.value.toFixed(2)'));
    expect(await act(page, 'Watch')).toMatch(/price of "[\d.]+" \(a string\)/);
  });

  it('disqualifies an agent that waits for a timer or a promise, as the command line does', async () => {
    const page = await open();
    await page.locator('[name=trials]').fill('2');
    for (const operator of [
      'delay(2)',
      'mergeMap(async (trader) => trader)',
      'mergeMap((trader) => new Observable((later) => void setTimeout(() => later.next(trader))))',
    ]) {
      await write(page, withPipe(operator));
      const shown = await act(page, 'Rank');
      expect(shown).toContain('it waits for a promise or timer');
      const line = (await page.locator('.pg-command').innerText()).replace('npx chainmarket ', '');
      const { stdout } = cli(`${line} --workers 0 --json`, folderWith({ 'my-agent.ts': withPipe(operator) }));
      expect(shown).toContain(JSON.parse(stdout).disqualified[0].problem);
    }
  });

  it('stops a flood and an endless loop, and does not run again what hung or crashed', async () => {
    const page = await open();
    await write(
      page,
      withPipe(
        'mergeMap((trader) => new Observable((out) => { while (market.period < 9e9) out.next(trader); }))',
      ),
    );
    expect(await act(page, 'Watch')).toMatch(/my-agent broke.*sent more than.*endless loop/);

    const endless = FIRST.code.replace('trader: id', 'trader: (() => { for (;;); })()');
    await write(page, endless);
    await press(page, /^Rank/);
    await press(page, 'Stop');
    await page.getByText('Stopped.').waitFor();
    expect(await act(page, 'Watch')).toContain('endless loop in my-agent.ts');
    await page.reload();
    await page.getByText('hung or crashed the page last time').waitFor();
    await page.getByText('Nothing has run yet').waitFor();
    await write(page, FIRST.code);
    expect(await act(page, 'Watch')).toContain('greedy made');
    await page.reload();
    expect(await answer(page)).toContain('greedy made');

    // A tab that crashes says no farewell.
    await write(page, `${endless}\n`);
    await press(page, /^Watch/);
    await page.waitForFunction(() => 'chainmarket:running:my-agent.ts' in globalThis.localStorage);
    const [context, address] = [page.context(), page.url()];
    const crashed = page.waitForEvent('crash');
    void (await context.newCDPSession(page)).send('Page.crash').catch(() => undefined);
    await crashed;
    await page.close();
    const next = await context.newPage();
    await next.goto(address);
    await next.getByText('hung or crashed the page last time').waitFor();
    expect(await editor(next).innerText()).toContain('for (;;)');
  });
});
