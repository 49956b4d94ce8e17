// Bundles the pages into dist/pages/, so that an installed package has them ready.
import { readFileSync, rmSync, writeFileSync, mkdirSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { build } from 'esbuild';
import { require } from 'tsx/cjs/api';
import { leanZod, licences } from './bundling.mjs';
import { declarations } from './declarations.mjs';

const PLAYGROUND = 'arenas/web/playground';
/** `play --out` replaces only files that start with this comment. */
const MARK = '/* Written by chainmarket play, which may replace this file. */';

const { EXAMPLES } = require(`../${PLAYGROUND}/work/examples.ts`, import.meta.url);
const { compile } = require(`../${PLAYGROUND}/types/compile.ts`, import.meta.url);
const [{ bench: firstExample }] = EXAMPLES.values();

/** Each page's options for esbuild. */
const PAGES = [
  { entryPoints: { replay: 'arenas/web/replay/main.tsx' } },
  {
    entryPoints: {
      'playground/index': `${PLAYGROUND}/index.html`,
      'playground/playground': `${PLAYGROUND}/main.tsx`,
      'playground/sandbox': `${PLAYGROUND}/worker/main.ts`,
    },
    loader: { '.html': 'copy' },
    banner: { js: MARK, css: MARK },
    plugins: leanZod,
    define: { FIRST_EXAMPLE: JSON.stringify([firstExample.code, compile(firstExample.code)]) },
  },
  {
    entryPoints: { 'playground/types': `${PLAYGROUND}/types/main.ts` },
    define: { DECLARATIONS: JSON.stringify(declarations()) },
  },
];

const OUT = 'dist/pages';

const bundles = await Promise.all(
  PAGES.map((page) =>
    build({
      bundle: true,
      minify: true,
      target: 'es2023',
      tsconfig: 'arenas/web/tsconfig.json',
      outdir: OUT,
      metafile: true,
      write: false,
      ...page,
    }),
  ),
);
rmSync(OUT, { recursive: true, force: true });
for (const { outputFiles, metafile } of bundles) {
  for (const { path, contents, text } of outputFiles) {
    const { inputs } = metafile.outputs[relative('.', path).replaceAll('\\', '/')];
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, path.endsWith('.js') ? [text, ...licences(inputs)].join('') : contents);
  }
}

// A frame of the playground may request nothing, so it holds its worker's code as text.
const frame = readFileSync(`${PLAYGROUND}/frame.html`, 'utf8');
for (const name of ['sandbox', 'types']) {
  const worker = `${OUT}/playground/${name}.js`;
  const asJson = JSON.stringify(readFileSync(worker, 'utf8')).replaceAll('<', '\\u003c');
  writeFileSync(
    `${OUT}/playground/${name}.html`,
    frame.replace('"WORKER"', () => asJson),
  );
  rmSync(worker);
}
