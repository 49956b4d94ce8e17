import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as agents from '../../dist/agents/index.js';
import * as onNode from '../../dist/arenas/node/index.js';
import { generateTraders, mechanisms } from '../../dist/engine/index.js';
import { chromiumPath, launch } from './browser.js';
import { root } from './cli.js';

async function bundle(contents) {
  const options = { bundle: true, platform: 'browser', format: 'esm', write: false, logLevel: 'silent' };
  const { outputFiles, warnings } = await build({ stdin: { contents, resolveDir: root }, ...options });
  expect(warnings).toEqual([]);
  return outputFiles[0].text;
}

it('bundles every file outside the Node host for a browser', async () => {
  const files = ['sdk', 'engine', 'agents', 'arenas']
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((file) => `${folder}/${file}`),
    )
    .map((file) => file.replaceAll('\\', '/').replace(/(?<!\.d)\.ts$/, '.js'))
    // The pages in the folders of arenas/web/ are bundled by the build.
    .filter((file) => file.endsWith('.js') && !/^arenas\/(node|web\/\w+)\//.test(file));
  expect(files).toContain('arenas/trader-files/traders-from-bytes.js');
  await bundle(files.map((file, at) => `export * as file${at} from './dist/${file}';`).join('\n'));
});

if (!chromiumPath) console.warn('Chromium is not installed, so chainmarket/browser is not run in it.');

describe.skipIf(!chromiumPath)('in Chromium', () => {
  let browser, page;
  beforeAll(async () => {
    const entries = ['browser', 'sdk', 'engine', 'agents'];
    const imports = entries.map((name) => `import * as ${name} from 'chainmarket/${name}';`);
    const content = await bundle(`${imports.join('')} Object.assign(globalThis, { ${entries} });`);
    browser = await launch();
    page = await browser.newPage();
    await page.addScriptTag({ content, type: 'module' });
    await page.waitForFunction(() => globalThis.browser);
  });
  afterAll(() => browser?.close());

  const inPage = (command, options) =>
    page.evaluate(
      async ([name, given]) =>
        JSON.stringify({ ...(await globalThis.browser[name](given)), provenance: null }),
      [command, options],
    );
  const traders = generateTraders({ size: 30 });

  it.each([
    [
      'tournament',
      { mechanisms: Object.keys(mechanisms), size: 60, trials: 3, patienceDistribution: 'exponential' },
    ],
    [
      'tournament',
      {
        mechanisms: ['open-outcry'],
        agents: Object.values(agents).map(({ name }) => name),
        size: 40,
        trials: 2,
      },
    ],
    [
      'tournament',
      { mechanisms: ['greedy'], agents: ['truthful', 'shade'], size: 40, trials: 3, evolve: true },
    ],
    ['tournament', { solo: true, traders, trials: 3 }],
    ['audit', { mechanism: 'greedy', size: 60, trials: 4, sample: 10 }],
    ['audit', { mechanism: 'chain-ewma', search: 3, also: ['shill', 'pair'] }],
    ['exploit', { mechanisms: ['call-market'], size: 150, patience: 1, trials: 5, equilibrium: true }],
    ['sweep', { size: 60, trials: 3, vary: { volatility: [0, 0.05] } }],
    ['run', { traders, mechanism: 'posted-queue' }],
  ])('%s gives the same JSON as under Node (%#)', async (command, options) => {
    const expected = JSON.stringify({ ...(await onNode[command](options)), provenance: null });
    expect(JSON.parse(await inPage(command, options))).toEqual(JSON.parse(expected));
  });

  it('takes plugin objects, and disqualifies one that throws', async () => {
    const { standings, disqualified } = await page.evaluate(async () => {
      const { browser, sdk, agents } = globalThis;
      const create = () => () => {
        throw new Error('no luck');
      };
      const entrants = [agents.shade, sdk.defineAgent({ name: 'broken', create })];
      const { results, disqualified } = await browser.tournament({ agents: entrants, size: 50, trials: 2 });
      return { standings: results[0].standings, disqualified };
    });
    expect(standings.map(({ agent }) => agent)).toEqual(['shade']);
    expect(disqualified).toMatchObject([{ agent: 'broken', problem: expect.stringContaining('no luck') }]);
  });

  it.each([
    [{ agents: ['./mine.ts'] }, './mine.ts is a file, and a browser has none. Import the plugin'],
    [{ traders: 'market.csv' }, 'Give the traders as an array.'],
    [{ out: 'report' }, 'out needs Node'],
    [{ cache: 'answers' }, 'cache needs Node'],
    [{ workers: 2 }, 'workers needs Node'],
  ])('says why it cannot take %j', async (options, message) => {
    await expect(inPage('tournament', options)).rejects.toThrow(message);
  });
});
