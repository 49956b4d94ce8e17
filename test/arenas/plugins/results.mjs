// Prints what each entry exports as `result`: by Node, by tsx, or twice by the built loader.
import { dirname, join } from 'node:path';
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { tsImport } from 'tsx/esm/api';

const [loader, ...entries] = process.argv.slice(2);
const resultOf = (exports) => JSON.parse(JSON.stringify(exports.result ?? exports.default.result));

const loaders = {
  node: async (entry) => resultOf(await import(pathToFileURL(entry).href)),
  async tsx(entry) {
    const tsconfig = join(dirname(entry), 'tsconfig.json');
    const options = { parentURL: import.meta.url, tsconfig: existsSync(tsconfig) && tsconfig };
    return resultOf(await tsImport(pathToFileURL(entry).href, options));
  },
  async ours(entry) {
    const { PluginFiles } = await import('../../../dist/arenas/node/loader/plugin-files.js');
    const file = await new PluginFiles().prepared(entry);
    const run = async () => resultOf(await file.evaluate({ role: 'agent', label: 'test' }));
    return [await run(), await run()];
  },
};

const results = [];
for (const entry of entries) {
  results.push(
    await loaders[loader](entry).then(
      (value) => ({ value }),
      (error) => ({ error: error.stack }),
    ),
  );
}
process.stdout.write(JSON.stringify(results));
