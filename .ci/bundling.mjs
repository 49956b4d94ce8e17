// What the bundles of the pages and of the command share.
import { readdirSync, readFileSync } from 'node:fs';

/** Plugins for esbuild that leave out the parts of zod that we do not use. */
export const leanZod = [
  {
    // Zod's translations would be a fifth of the playground.
    name: 'english-only',
    setup: (bundler) =>
      bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
        contents: "export { default as en } from './en.js';",
      })),
  },
  {
    // esbuild keeps all of zod for `import { z }`, but only what is used for `import * as z`.
    name: 'zod-as-namespace',
    setup: (bundler) =>
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
        contents: readFileSync(path, 'utf8').replace(
          /^import \{ z \} from 'zod'/m,
          "import * as z from 'zod'",
        ),
        loader: 'ts',
      })),
  },
];

/** The licence of each package among a bundle's inputs, as a comment. */
export function licences(inputs) {
  const folders = Object.keys(inputs).flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  );
  return [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((entry) => /^(licen[cs]e|copying)/i.test(entry));
    const text = file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : `Licence: ${license}`;
    return `/*! ${name} ${version}\n\n${text.replaceAll('*/', '* /')}\n*/\n`;
  });
}
