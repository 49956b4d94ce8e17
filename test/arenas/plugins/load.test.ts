import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError, PluginError } from '../../../engine/errors.js';
import { PluginFiles } from '../../../arenas/node/loader/plugin-files.js';
import { userFrames } from '../../../arenas/node/loader/user-frames.js';
import { unloadedHandle } from '../../../arenas/core/plugins/handle.js';
import { describe as describePlugin } from '../../../arenas/core/trials/perform.js';
import { cli, cliJson, folderWith } from '../../e2e/cli.js';
import { loadAgent, loadMechanism } from './load.js';
import { agentSource, mechanismSource } from './sources.js';

const load = (files, name = 'a.ts') => loadAgent(join(folderWith(files), name));
const failure = (files, name?) => load(files, name).catch((error) => error);
const named = (expression, top) => agentSource({ top }).replace("'mine'", expression);

describe('a plugin file', () => {
  it.each([
    ['no package.json', {}],
    ['no type', { 'package.json': '{}' }],
    ['commonjs', { 'package.json': '{"type":"commonjs"}' }],
    ['module', { 'package.json': '{"type":"module"}' }],
  ])('loads with %s, local imports and spaces in its path', async (_, extra) => {
    const top = "import { a } from './lib/a.js'; import { b } from './lib/b'; import c from './c.json';";
    const files = {
      ...extra,
      'my agents/a #1.ts': named('a + b + c.c', top),
      'my agents/lib/a.ts': "export const a: string = 'a';",
      'my agents/lib/b.js': "export const b = 'b';",
      'my agents/c.json': '{"c":"c"}',
    };
    expect((await load(files, 'my agents/a #1.ts')).label).toBe('abc');
  });

  it('trades as the same agent built in does', () => {
    const folder = folderWith({ 'a.ts': agentSource() });
    const [mine, builtIn] = ['./a.ts', 'truthful'].map((a) => cliJson(`run --size 200 --agent ${a}`, folder));
    expect(mine.trades).toBeGreaterThan(0);
    expect(mine.surplus).toBe(builtIn.surplus);
  });

  it('gets our own SDK, even with another installed beside it', async () => {
    const { truthful } = await import('../../../agents/index.js');
    const { plugin } = await load({
      'a.ts': "export { truthful as default } from 'chainmarket/agents';",
      'node_modules/chainmarket/agents.js': 'throw new Error("the wrong copy")',
    });
    expect(plugin).toBe(truthful);
  });

  it('may be CommonJS', async () => {
    const source = `const { defineAgent } = require('chainmarket/sdk'); const { NEVER } = require('rxjs');
      module.exports = defineAgent({ name: require('pkg')(), create: () => () => NEVER });`;
    const files = { 'a.cjs': source, 'node_modules/pkg/index.js': 'module.exports = () => "old";' };
    expect((await load(files, 'a.cjs')).label).toBe('old');
  });

  it('may await, import packages, and read a file beside a helper', async () => {
    const files = {
      'a.ts': named('text + word', "import { text } from './lib/read.js'; import { word } from 'pkg';"),
      'lib/read.ts': `const { readFile } = await import('node:fs/promises');
        export const text = await readFile(new URL('./name.txt', import.meta.url), 'utf8');`,
      'lib/name.txt': 'read',
      'node_modules/pkg/index.js': 'module.exports = Object.fromEntries([["word", "-me"]]);',
    };
    expect((await load(files)).label).toBe('read-me');
  });

  it('may import a path that it computes', async () => {
    const top = "const { n } = await import(new URL('./n.ts', import.meta.url).href);";
    expect((await load({ 'a.ts': named('n', top), 'n.ts': "export const n: string = 'late';" })).label).toBe(
      'late',
    );
  });

  it('may pass on a type without saying that it is one', async () => {
    const files = {
      'a.ts': named('n', "import { n } from './index.js';"),
      'index.ts': "import { B } from './n.js'; export { A, n } from './n.js'; export { B };",
      'n.ts': "export type A = 1; export type B = 2; export const n = 'typed';",
    };
    expect((await load(files)).label).toBe('typed');
  });

  it.each(["await import('pkg')", "require('pkg')"])(
    'is the same in the run in which %s loads',
    async (call) => {
      const folder = folderWith({
        'a.ts': named('`${Math.random()} ${globalThis[mark]}`', `const { mark } = ${call};`),
        'node_modules/pkg/index.js':
          'exports.mark = Symbol(Math.random()); globalThis[exports.mark] = "kept";',
      });
      const [entry, files] = [unloadedHandle('agent', join(folder, 'a.ts')), new PluginFiles()];
      const name = async () => (await describePlugin(entry, files)).config.name;
      const first = await name();
      expect(first).toMatch(/kept$/);
      expect(await name()).toBe(first);
    },
  );

  it('starts from fresh variables each time, in its local imports too', async () => {
    const folder = folderWith({
      'a.ts': named('`n${next()}`', "import { next } from './count.js';"),
      'count.ts': 'let n = 0; export const next = () => ++n;',
    });
    const loading = { files: new PluginFiles() };
    for (let time = 0; time < 2; time++) {
      expect((await loadAgent(join(folder, 'a.ts'), loading)).label).toBe('n1');
    }
  });
});

describe('a mistake', () => {
  it.each([
    ['a missing file', { 'aa.ts': '' }, /no file .*a\.ts\. Did you mean .*aa\.ts\?/],
    ['a syntax error', { 'a.ts': agentSource({ each: 'const = 1;' }) }, /syntax error at .*a\.ts:10:13/],
    ['one in an import', { 'a.ts': "import './b.js';", 'b.ts': '\nlet (' }, /syntax error at .*b\.ts:2/],
    ['a missing import', { 'a.ts': "import 'absent';" }, /a\.ts:1:8 imports "absent".*install/],
    [
      'a mistyped import',
      { 'a.ts': "import { mapp } from 'rxjs'; mapp();" },
      /export mapp. Did you mean map/,
    ],
    [
      'a mistyped import from a helper',
      { 'a.ts': "import { stepp } from './b.js'; stepp();", 'b.ts': 'export const step = 1, z = 2;' },
      /a\.ts:1:23: ".\/b.js" does not export stepp. Did you mean step/,
    ],
    [
      'a name that two stars give',
      {
        'a.ts': "import { n } from './all.js'; n();",
        'all.ts': "export * from './b.js'; export * from './c.js';",
        'b.ts': 'export const n = 1;',
        'c.ts': 'export const n = 2;',
      },
      /n is ambiguous/,
    ],
    ['a missing import()', { 'a.ts': "\nawait import('./b.js');" }, /a\.ts:2:14 imports ".\/b.js".*path/],
    ['a missing part of rxjs', { 'a.ts': "import 'rxjs/operator';" }, /"rxjs\/operator", which is not/],
    [
      'a syntax error in a file loaded late',
      { 'a.ts': "require('./b.cjs'.trim());", 'b.cjs': '\nlet (,' },
      /syntax error at .*b\.cjs:2/,
    ],
    [
      'a bad regular expression',
      { 'a.ts': '\n\nexport default /(?<a>.)\\k<b>/;' },
      /syntax error at .*a\.ts:3/,
    ],
    ['broken JSON', { 'a.ts': "import './b.json';", 'b.json': '{\n,}' }, /syntax error at .*b\.json:2/],
    ['a mistyped entry', { 'a.ts': "import 'chainmarket/skd';" }, /chainmarket\/sdk/],
    ['an empty file', { 'a.ts': '' }, /no default export|not a plugin/],
    [
      'a named export',
      { 'a.ts': agentSource().replace('default', 'const x =') },
      /no default export.*default x/,
    ],
    ['a plain object', { 'a.ts': 'export default {};' }, /not a plugin.*defineAgent/],
    ['the wrong kind', { 'a.ts': mechanismSource() }, /is a mechanism, where an agent is wanted/],
  ])('is named: %s', async (_, files, message) => {
    const error = await failure(files);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('in a name gets the nearest, or the right flag', async () => {
    await expect(loadAgent('truthfull')).rejects.toThrow('Did you mean truthful?');
    await expect(loadMechanism('zip')).rejects.toThrow('Give it as --agent zip');
  });

  it.each(['', 'import.meta.url;'])('thrown at load has its line %s', async (extra) => {
    const error = await failure(
      { 'a b.ts': agentSource({ top: `throw new Error('no');${extra}` }) },
      'a b.ts',
    );
    expect(error).toBeInstanceOf(PluginError);
    expect(error.problem).toBe('as its file loaded, no');
    expect(userFrames(error)).toEqual([expect.stringMatching(/^at \.\.\/.*\/a b\.ts:4:7$/)]);
  });

  it.each([
    ['b.ts', "await import('./b.ts'.trim());", 'type T = 1;\n\n  throw new Error(); export {};'],
    ['b #é.cjs', "require('./b #é.cjs'.trim());", '// first\n\n  throw new Error();'],
  ])('in %s, which is loaded late, has its line', async (name, top, helper) => {
    const error = await failure({ 'a.ts': agentSource({ top }), [name]: helper });
    expect(userFrames(error)[0].split('/').at(-1)).toBe(`${name}:3:9`);
  });

  it('that calls process.exit does not end the command silently', () => {
    const folder = folderWith({ 'a.ts': agentSource({ each: 'process.exit(0);' }) });
    const { status, stderr } = cli('run --size 20 --agent ./a.ts', folder);
    expect(status).toBe(1);
    expect(stderr).toMatch(/agent mine .*process\.exit\(0\).*\n +at \.\/a\.ts:10:15\n$/);
  });
});
