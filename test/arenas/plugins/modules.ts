// Valid modules, each a folder. The entry is `main.*`, and what it exports as `result` is compared with Node's.
const pkg = (name, manifest, files) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, ...manifest }),
  ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`node_modules/${name}/${file}`, text])),
});
const modulePackage = (name, text) =>
  pkg(name, { type: 'module', exports: './index.js' }, { 'index.js': text });
const oldPackage = (name, text) => pkg(name, {}, { 'index.js': text });
const TYPED = { 'package.json': '{ "type": "module" }' };
const COUNTER = 'export let count = 0; export const step = () => ++count; export default "counter";';
const OLD_COUNTER = 'let count = 0; exports.step = () => ++count;';
const REQUIRE =
  "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";
const logging = (name, rest = '') => `import { log } from './log.mjs'; ${rest}; log.push('${name}');`;
const LOG = { 'log.mjs': 'export const log = [];' };

/** These change a package, which loads once, so a second run gives something else. */
export const STATEFUL_PACKAGES = {
  "a package's live binding": {
    ...modulePackage('live', COUNTER),
    'pass.mjs': "export * from 'live'; export { count as renamed } from 'live';",
    'main.mjs': `import { count, step } from 'live'; import * as all from 'live'; import * as pass from './pass.mjs';
      step(); export const result = [count, all.count, pass.count, pass.renamed, { count }];`,
  },
};

export const JAVASCRIPT = {
  'import() of a package with a default and named exports': {
    ...modulePackage('both', 'export default 1; export const named = 2;'),
    'main.mjs': `import * as fixed from 'both'; const late = await import('both'), computed = await import('bo' + 'th'.trim());
      export const result = [{ ...late }, late === fixed, computed === fixed];`,
  },
  'a computed import() in a subfolder': {
    'b.mjs': "export default 'top';",
    'sub/b.mjs': "export default 'sub';",
    'sub/c d.mjs': "export default 'spaced';",
    'sub/a.mjs': `const load = async (name) => (await import(name)).default;
      export default [await load('./b.mjs'), await load('../b.mjs'), await load('./c%20d.mjs'), await load(import.meta.dirname + '/b.mjs')];`,
    'main.mjs': "export { default as result } from './sub/a.mjs';",
  },
  'a pattern beside files that are no code, or broken': {
    'rules/a.mjs': 'export default 1;',
    'rules/broken.mjs': 'let (',
    'rules/notes.md': '# Notes',
    'main.mjs': `const [a, b] = ['a.mjs', 'a'];
      export const result = [(await import(\`./rules/\${a}\`)).default, (await import('./rules/' + b + '.mjs')).default];`,
  },
  'one instance, however it is reached': {
    'count.mjs': COUNTER,
    'old.cjs': OLD_COUNTER,
    'late.mjs': "import { step } from './count.mjs'; import old from './old.cjs'; step(); old.step();",
    'main.mjs': `${REQUIRE} import * as fixed from './count.mjs'; import old from './old.cjs';
      const at = (name) => new URL(name, import.meta.url);
      await import(at('late.mjs'));
      export const result = [fixed === await import(at('count.mjs')), fixed.count, old === require(at('old.cjs').pathname), old.step()];`,
  },
  'a query makes another instance': {
    'count.mjs': COUNTER,
    'main.mjs': `import { step } from './count.mjs'; import { step as other } from './count.mjs?1';
      const load = (n) => import('./count.mjs?'.concat(n));
      export const result = [step(), other(), (await load(1)).step(), (await load(2)).step()];`,
  },
  'state in files that are loaded late': {
    'count.mjs': COUNTER,
    'a.cjs': OLD_COUNTER,
    'b.cjs': OLD_COUNTER,
    'c.cjs': OLD_COUNTER,
    'list.json': '[]',
    'via.cjs': "module.exports = require('module').createRequire(__filename)('./c' + '.cjs'.trim());",
    'main.mjs': `${REQUIRE} import module from 'module';
      export const result = [(await import(new URL('count.mjs', import.meta.url))).step(), require('./a.cjs').step(),
        module.createRequire(import.meta.dirname + '/')('./b.cjs').step(), require('./via.cjs').step(), require('./list.json').push(0)];`,
  },
  'export * from rxjs, and from builtins': {
    'all.mjs': "export * from 'rxjs'; export * as path from 'path'; export const of = 'mine';",
    'main.mjs': `import { map, of, path, range } from './all.mjs';
      export const result = [of, path.basename('a/b')]; range(2).pipe(map((n) => n + 1)).subscribe((n) => result.push(n));`,
  },
  'every form of export': {
    'forms.mjs': `#!/usr/bin/env node
      export const { a, b: [c = 2, , ...d], ...e } = { a: 1, b: [undefined, 0, 3], f: 4 }, g = 5;
      export function h() { return this; } export class I {} export async function* j() {}
      const k = 6; export { k as 'k k', k as if }; export * as self from './forms.mjs';
      export default class { static n = 7 }
      (function () {})();`,
    'fn.mjs': 'export default async function () { return 8 }',
    'sum.mjs': 'export default (1, 2) + 7',
    'main.mjs': `import Anonymous, * as all from './forms.mjs'; import { 'k k' as k, h } from './forms.mjs';
      import fn from './fn.mjs'; import sum from './sum.mjs';
      const hide = (sum) => sum, text = 'import x from "y"; import.meta import(z)';
      export const result = [Object.keys(all), all.c, all.d, all.e, k, h() === undefined, all.self === all, Anonymous.n, all.I.name,
        await fn(), sum, hide(0), text, all[Symbol.toStringTag], typeof this];`,
  },
  'a cycle, with hoisting and a dead zone': {
    'a.mjs': `import { early, twice, zone } from './b.mjs'; export const late = 1; export default function () { return twice(2); }
      export const seen = [early, zone];`,
    'b.mjs': `import four, { late } from './a.mjs'; export function twice(n) { return 2 * n; } export const early = four();
      export let zone; try { zone = late; } catch (error) { zone = error.name; }`,
    'main.mjs': "export { seen as result } from './a.mjs';",
  },
  'a cycle through the entry and a barrel': {
    'index.mjs':
      "export * from './a.mjs'; export * from './b.mjs'; export * from './index.mjs'; export * from './old.cjs';",
    'a.mjs':
      "import { b } from './index.mjs'; import { name } from './main.mjs'; export const a = () => b + name;",
    'b.mjs': "export const b = 'b';",
    'old.cjs': 'exports.old = 1;',
    'main.mjs': `import { a } from './a.mjs'; import * as all from './index.mjs'; import { old } from './outer.mjs';
      export const name = 'm', result = [a(), [all.a === a, all.b, all.old], old];`,
    'outer.mjs': "export * from './index.mjs';",
  },
  'two stars with one name': {
    'a.mjs': 'export const x = 1, a = 1;',
    'b.mjs': 'export const x = 2; export default 0;',
    'both.mjs': "export * from './a.mjs'; export * from './b.mjs';",
    'main.mjs': "import * as both from './both.mjs'; export const result = { ...both };",
  },
  'the order of modules that await': {
    ...LOG,
    'slow.mjs': logging('slow', "log.push('begun'); await new Promise((go) => setTimeout(go, 5))"),
    'loop.mjs': logging('loop', 'for await (const n of [1]) log.push(n)'),
    'quick.mjs': logging('quick', 'async function never() { await 0; }'),
    'above.mjs': logging('above', "import './slow.mjs'"),
    'main.mjs': `${logging('main')} import './above.mjs'; import './loop.mjs'; import './quick.mjs'; export const result = log;`,
  },
  'a cycle that awaits': {
    ...LOG,
    'a.mjs': logging('a', "import './b.mjs'; await new Promise((go) => setTimeout(go, 5))"),
    'b.mjs': logging('b', "import './a.mjs'; await 0"),
    'c.mjs': logging('c', "import './b.mjs'"),
    'main.mjs': `${logging('main', "import './a.mjs'; import './c.mjs'")} export const result = log;`,
  },
  'import() is lazy, and runs a file once': {
    ...LOG,
    ...oldPackage('picky', 'module.exports = process.env.PICKY;'),
    'a.mjs': logging('a', 'await 0'),
    'never.mjs': logging('never'),
    'main.mjs': `${logging('main')} const unused = () => import('./never.mjs'); process.env.PICKY = 'set';
      await Promise.all([import('./a.mjs'), import('./a.mjs')]); export const result = [log, (await import('picky')).default];`,
  },
  'a failed import() is caught': {
    ...modulePackage('angry', 'throw new RangeError()'),
    'throws.mjs': 'throw new TypeError()',
    'rejects.mjs': 'await Promise.reject(new URIError())',
    'broken.mjs': 'let (',
    'above.mjs': "import './absent.mjs';",
    'lacks.mjs': "import { no } from 'node:fs'; no();",
    'main.mjs': `const why = (load) => load.then(() => 'loaded', (error) => error.code ?? error.name);
      export const result = [await why(import('./absent.mjs')), await why(import('absent')), await why(import('./absent'.concat('.mjs'))),
        await why(import('angry')), await why(import('./throws.mjs')), await why(import('./throws.mjs')), await why(import('./rejects.mjs')),
        await why(import('./broken.mjs')), await why(import('./above.mjs')), await why(import('./lacks.mjs'))];`,
  },
  'a failed require is caught, and tried again': {
    'flaky.cjs':
      "if (require('./count.cjs').step() === 1) throw new RangeError(); module.exports = 'second';",
    'count.cjs': OLD_COUNTER,
    'main.cjs': `const why = (load) => { try { return load(); } catch (error) { return error.code ?? error.name; } };
      exports.result = [why(() => require('absent')), why(() => require.resolve('./absent')), why(() => require('./flaky.cjs')), why(() => require('./flaky.cjs'))];`,
  },
  "Node's own modules, required": {
    'main.cjs': `require('assert')(true); class Bell extends require('events') {}
      const { setTimeout } = require('node:timers/promises');
      exports.result = [new Bell().emit('x'), require('fs') === require('node:fs'), typeof setTimeout, typeof require('rxjs').map, require('zod').z.int().parse(1)];`,
  },
  'sloppy CommonJS, whatever tsconfig says': {
    'tsconfig.json': '{ "compilerOptions": { "strict": true } }',
    'strict.cjs': "'use strict'; module.exports = (function () { return this; })() === undefined;",
    'main.cjs': `var package = 010; with ({ n: 2 }) var n2 = n; undeclared = 3; delete globalThis.undeclared;
      this.result = [package, n2, (function () { return this === globalThis; })(), require('./strict.cjs'), require.main === module, arguments.length];
      return; exports.result = 0;`,
  },
  'CommonJS in a cycle, by folder, and out of its cache': {
    'lib/index.js': "exports.a = 1; exports.seen = require('./b').seen; exports.c = 3;",
    'lib/b.js': "exports.seen = Object.keys(require('.'));",
    'count.js': OLD_COUNTER,
    'main.cjs': `const steps = [require('./count').step(), module.require('./count.js').step()];
      delete require.cache[require.resolve('./count')];
      exports.result = [require('./lib'), steps, require('./count').step(), require('./lib/') === require('./lib')];`,
  },
  'CommonJS, imported': {
    ...oldPackage('compiled', 'exports.__esModule = true; exports.default = 1; exports.named = 2;'),
    'compiled.cjs':
      'exports.__esModule = true; exports.default = 1; exports.n = 2; exports.step = () => exports.n++;',
    'null.cjs': 'module.exports = null;',
    'main.mjs': `import a, { named } from 'compiled'; import b, { n, step } from './compiled.cjs'; import nothing from './null.cjs';
      step(); export const result = [a, named, b, n, nothing, (await import('./compiled.cjs')).default === b];`,
  },
  'an ES module, required': {
    'count.mjs': `import { sep } from 'node:path'; import { n } from 'plain'; export const seen = [sep, n]; ${COUNTER}`,
    ...modulePackage('plain', 'export const n = 1;'),
    'waits.mjs': 'await 0;',
    'above.mjs': "import './waits.mjs';",
    'main.cjs': `const counter = require('./count.mjs'); counter.step(); let code; try { require('./above.mjs'); } catch (error) { code = error.code; }
      exports.result = [counter.count, counter.default, counter.__esModule, counter.seen, counter === require('./count.mjs'), code];`,
  },
  'a dual package': {
    ...pkg(
      'dual',
      {
        exports: {
          '.': { module: './no.js', import: './new.mjs', require: './old.cjs' },
          './x/*': './*.cjs',
        },
      },
      { 'new.mjs': "export default 'new';", 'old.cjs': "module.exports = 'old';" },
    ),
    ...pkg(
      'fields',
      { main: 'a.js', module: 'b.js' },
      { 'a.js': "module.exports = 'main';", 'b.js': '', 'c.json': '3' },
    ),
    'main.mjs': `${REQUIRE} import dual from 'dual'; import sub from 'dual/x/old'; import fields from 'fields';
      export const result = [dual, require('dual'), sub, fields, require('fields/c.json')];`,
  },
  "a helper's own copy of a package": {
    ...pkg('twice', {}, { 'index.js': "module.exports = 'outer';", 'index.ts': 'export default 0;' }),
    'sub/node_modules/twice/index.js': "module.exports = 'inner';",
    'sub/a.mjs': "export default (await import('twice'.trim())).default;",
    'main.mjs':
      "import outer from 'twice'; import inner from './sub/a.mjs'; export const result = [outer, inner];",
  },
  "package.json's imports and own name": {
    ...oldPackage('dep', "module.exports = 'dep';"),
    'package.json': JSON.stringify({
      name: 'mine',
      type: 'module',
      exports: { './count': './count.js' },
      imports: { '#lib/*': './*.js', '#dep': 'dep', '#where': { node: './count.js', default: './no.js' } },
    }),
    'count.js': COUNTER,
    'main.js': `import { step } from '#lib/count'; import dep from '#dep'; import { count } from 'mine/count';
      step(); export const result = [count, dep, (await import('#where'.trim())).count];`,
  },
  JSON: {
    'data.json': '{ "a": [1], "__proto__": 2 }',
    'main.mjs': `${REQUIRE} import data from './data.json' with { type: 'json' };
      const late = await import('./data.json', { with: { type: 'json' } });
      export const result = [data.a.push(2), Object.keys(data), late.default === data, require('./data.json') === data];`,
  },
  'where things are': {
    ...modulePackage('found', ''),
    'sub/old.cjs':
      "module.exports = [__filename, __dirname, module.filename, require.resolve('./old.cjs'), require.resolve('found'), require.resolve('fs')];",
    'sub/new.mjs': `const { url, filename, dirname, resolve } = import.meta; import.meta.mark = 1; const __dirname = 'mine';
      export default [url, filename, dirname, __dirname, import.meta.mark, ...['./absent.txt', 'found', 'fs', 'rxjs'].map((name) => resolve(name))];`,
    'main.mjs': "import a from './sub/old.cjs'; import b from './sub/new.mjs'; export const result = [a, b];",
  },
  'a data URL': {
    'main.mjs': `import a from 'data:text/javascript,export default 1';
      export const result = [a, (await import('data:text/javascript,export default '.concat(2))).default];`,
  },
  'a .node file is given to dlopen': {
    'build/addon.node': 'not a library',
    'main.cjs': `const { dlopen } = process; process.dlopen = (module, path) => { module.exports = path; };
      try { exports.result = [require('./build/addon.node'), require('./build/addon')]; } finally { process.dlopen = dlopen; }`,
  },
};

const FIELDS_AND_DECORATORS = `const seen: unknown[] = [];
  const note = (...args: unknown[]): any => void seen.push(args.length);
  class Base { set x(value: number) { seen.push('set'); } }
  class Derived extends Base { x = 1; @note method() {} }
  new Derived(); export const result = seen;`;
const OLD_STYLE =
  '{ "compilerOptions": { "useDefineForClassFields": false, "experimentalDecorators": true } }';

export const TYPESCRIPT = {
  'tsconfig, with __dirname in a comment': {
    ...TYPED,
    'tsconfig.json': OLD_STYLE,
    'main.ts': `// __dirname\n${FIELDS_AND_DECORATORS}`,
  },
  'tsconfig by extends, with import.meta, in a file loaded late': {
    ...TYPED,
    'base.json': OLD_STYLE,
    'tsconfig.json': '{ "extends": "./base.json" }',
    'late.ts': `void import.meta.url; ${FIELDS_AND_DECORATORS}`,
    'main.ts': "export const { result } = await import('./late.js'.trim());",
  },
  'standard decorators and fields': { ...TYPED, 'main.ts': FIELDS_AND_DECORATORS },
  "tsconfig's paths": {
    ...TYPED,
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@lib/*": ["./src/lib/*"] } } }',
    'src/lib/count.ts': COUNTER,
    'src/index.ts': "export * from './lib/count';",
    'main.ts': `import { step } from '@lib/count'; import { count } from './src';
      step(); export const result = [count, (await import('@lib/count'.trim())).count];`,
  },
  'TypeScript 5': {
    ...TYPED,
    'kinds.mts': `export const enum Side { Buy, Sell } export enum Size { Big = 'big' } export type Id = string;
      export namespace Tools { export const n = 1; } export default interface Nothing {}`,
    'pass.ts': "export type * from './kinds.mjs'; export { type Id, Side } from './kinds.mjs';",
    'main.ts': `import { Side, type Id } from './pass.js'; import { Size, Tools } from './kinds.mjs'; import type { X } from 'absent';
      import n = Tools.n;
      const log: Id[] = [];
      { using a = { [Symbol.dispose]: () => log.push('sync') }; await using b = { [Symbol.asyncDispose]: async () => log.push('async') }; }
      class Box<const T> { accessor size = Size.Big; static #made = 0; static { Box.#made++; } constructor(readonly item: T) {} }
      export const result = [Side.Sell, n, new Box(2).item, new Box(2).size, Box.name, log] satisfies unknown[];`,
  },
  'TypeScript as CommonJS': {
    'package.json': '{}',
    'compiled.cjs':
      "Object.defineProperty(exports, '__esModule', { value: true }); exports.default = 'inner';",
    'assigned.cts': "import path = require('path'); export = { sep: path.sep as string };",
    'mixed.ts': "import { sep } from 'path'; module.exports = { sep };",
    'count.ts': COUNTER,
    'main.ts': `import inner from './compiled.cjs'; import assigned from './assigned.cjs'; import mixed from './mixed'; import { step } from './count';
      export const result = [inner, assigned, mixed, step(), require('./count').step(), require('./count').default, __filename];`,
  },
};
