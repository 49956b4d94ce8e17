// Bundles the pages into dist/pages/, so that an installed package has them ready.
import { readFileSync, rmSync, writeFileSync, mkdirSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { build } from 'esbuild';
import { leanZod, licences } from './bundling.mjs';

const PLAYGROUND = 'arenas/web/playground';
/** `play --out` replaces only files that start with this comment. */
const MARK = '/* Written by chainmarket play, which may replace this file. */';

/** Each page's options for esbuild. */
const PAGES = [
  { entryPoints: { replay: 'arenas/web/replay/main.tsx' } },
  {
    entryPoints: {
      'playground/index': `${PLAYGROUND}/index.html`,
      'playground/playground': `${PLAYGROUND}/main.tsx`,
      'playground/worker': `${PLAYGROUND}/worker/main.ts`,
    },
    loader: { '.html': 'copy' },
    banner: { js: MARK, css: MARK },
    plugins: leanZod,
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

// The playground's sandbox may request nothing, so it holds its worker's code as text.
const worker = `${OUT}/playground/worker.js`;
const asJson = JSON.stringify(readFileSync(worker, 'utf8')).replaceAll('<', '\\u003c');
const sandbox = readFileSync(`${PLAYGROUND}/sandbox.html`, 'utf8').replace('"WORKER"', () => asJson);
writeFileSync(`${OUT}/playground/sandbox.html`, sandbox);
rmSync(worker);
