import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PluginFiles } from '../../../arenas/node/loader/plugin-files.js';
import { jobOf } from '../../../arenas/core/trials/job.js';
import { compileJob } from '../../../arenas/node/pool/pool.js';
import { queuedJobSchema } from '../../../arenas/node/queue/protocol.js';
import { NodeRunner } from '../../../arenas/node/runner.js';
import { folderWith } from '../../e2e/cli.js';
import { agentSource } from './sources.js';

const REQUIRE = "import { createRequire } from 'node:module'; const load = createRequire(import.meta.url);";

const handleOf = (folder, workers = 0) => {
  const runner = new NodeRunner({ workers }, new PluginFiles());
  return runner.describe('agent', join(folder, 'a.ts')).finally(() => runner.close());
};

describe('the digest of a plugin', () => {
  it('is that of release 0.1.0, which journals hold', async () => {
    const folder = folderWith({
      'a.ts': `const late = () => [import('./late.js'), require('./old.cjs'), require(\`./rules/\${late}.cjs\`)];
        import { b } from './lib/b.js'; import { Unused } from './types.js'; import { map } from 'rxjs';
        import data from './data.json' with { type: 'json' }; import text from './note.txt';
        import pkg from 'pkg'; import table from 'pkg/table.json'; export * from './lib/c';
        export default [late, b, map, data, text, pkg, table, import.meta.url];`,
      'lib/b.ts': "import './c.js';\r\nimport '../a.js';\r\nexport { default as b } from '../data.json';\r\n",
      'lib/c.js': "\uFEFFimport './b.js'; export const c = 'é';",
      'late.ts': 'export const late = 1;',
      'old.cjs': "module.exports = require('./older.cjs');",
      'older.cjs': 'module.exports = 2;',
      'rules/x.cjs': 'exports.x = 1;',
      'rules/deep/y.cjs': "require('../../late.ts');",
      'types.ts': 'export type Unused = 1;',
      'data.json': '{ "n": 1 }',
      'note.txt': 'A note',
      'node_modules/pkg/index.js': '',
      'node_modules/pkg/table.json': '[]',
    });
    expect((await new PluginFiles().bundle(join(folder, 'a.ts'))).digest).toBe(
      '26ab3fe2ab7d0fe525cea2ee97666e77a0f5740e411481a478e2b3bbab097c34',
    );
  });

  it.each([
    ['an import', { top: "import './lib/b.cjs';" }],
    ['a computed import()', { top: "await import(new URL('lib/b.cjs', import.meta.url));" }],
    ['a computed require', { top: "require(__dirname + '/lib/b.cjs');" }],
    ['createRequire', { top: `${REQUIRE} load(['.', 'lib', 'b.cjs'].join('/'));` }],
    ['createRequire, in a market', { top: REQUIRE, create: "load('./lib/b.cjs');" }],
    ['a pattern, in a market', { create: 'require(`./lib/${params.margin}.cjs`);' }],
  ])('follows the code reached by %s, and not its place', async (_, parts) => {
    const files = { 'a.ts': agentSource(parts), 'lib/b.cjs': "require('../c.json');", 'c.json': '1' };
    const [here, there] = [folderWith(files), folderWith({ ...files, 'other.ts': '' })];
    const { digest } = await handleOf(here);
    expect((await handleOf(there)).digest).toBe(digest);
    writeFileSync(join(there, 'c.json'), '2');
    expect((await handleOf(there)).digest).not.toBe(digest);
  });

  it('is the same from a child process, and a worker finds it without running the file', async () => {
    const folder = folderWith({
      'a.ts': agentSource({ top: "require(__dirname + '/b.cjs');" }),
      'b.cjs': '',
    });
    const handle = await handleOf(folder, 1);
    expect(handle.digest).toBe((await handleOf(folder)).digest);
    const { job, limits } = queuedJobSchema.parse({
      job: jobOf({ kind: { id: 'any' }, setup: null, plugins: [handle] }),
      limits: { timeLimit: 1, memoryLimit: 100 },
    });
    const atWorker = async () =>
      (await compileJob(job, limits, new PluginFiles())).bundles[handle.choice].digest;
    expect(await atWorker()).toBe(handle.digest);
    writeFileSync(join(folder, 'b.cjs'), '0;');
    expect(await atWorker()).not.toBe(handle.digest);
  });
});
