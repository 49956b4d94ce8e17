// Bundles the command and its child process, over the compiler's versions of those two files.
// Loading hundreds of modules one by one would take longer than most commands do.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { basename, relative } from 'node:path';
import { build } from 'esbuild';
import { leanZod, licences } from './bundling.mjs';

/** As deep as the loader is, which finds our own stack frames by their path from itself. */
const CHUNKS = 'arenas/node/chunks';

/** The packages that everyday commands load. Any other stays a dependency, which Node loads when it is needed. */
const INSIDE =
  /^(rxjs|zod|commander|seedrandom|jstat|@noble\/|fastest-levenshtein|cli-table3|acorn|d3-|preact)/;

const otherPackagesOutside = {
  name: 'other-packages-outside',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[^.]/ }, ({ path, importer }) =>
      INSIDE.test(path) || relative('.', importer).includes('node_modules') ? undefined : { external: true },
    ),
};

const { outputFiles, metafile } = await build({
  entryPoints: ['./arenas/node/cli/main.ts', './arenas/node/pool/child.ts'],
  outbase: '.',
  outdir: 'dist',
  chunkNames: `${CHUNKS}/[name]-[hash]`,
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'node20',
  // For Node, rxjs offers only CommonJS, from which nothing can be left out.
  platform: 'neutral',
  mainFields: ['module', 'main'],
  external: ['node:*', ...builtinModules],
  banner: {
    js: "import { createRequire as $require } from 'node:module'; const require = $require(import.meta.url);",
  },
  plugins: [otherPackagesOutside, ...leanZod],
  legalComments: 'none',
  metafile: true,
  write: false,
});

const folder = `dist/${CHUNKS}`;
mkdirSync(folder, { recursive: true });
for (const { path, contents } of outputFiles) writeFileSync(path, contents);
const current = new Set(outputFiles.map(({ path }) => basename(path)));
for (const name of readdirSync(folder)) if (!current.has(name)) rmSync(`${folder}/${name}`);
writeFileSync(`${folder}/LICENSES.txt`, licences(metafile.inputs).join('\n'));
