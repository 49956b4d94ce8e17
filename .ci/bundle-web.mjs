// Bundles the pages into dist/pages/, so that an installed package has them ready.
import { readdirSync, readFileSync, rmSync, writeFileSync, mkdirSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { build } from 'esbuild';

const PLAYGROUND = 'arenas/web/playground';
/** `play --out` replaces only files that start with this comment. */
const MARK = '/* Written by chainmarket play, which may replace this file. */';

/** Zod's translations would be a fifth of the playground. */
const englishOnly = {
  name: 'english-only',
  setup: (bundler) =>
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    })),
};

/** esbuild keeps all of zod for `import { z }`, but only what is used for `import * as z`. */
const zodAsNamespace = {
  name: 'zod-as-namespace',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/^import \{ z \} from 'zod'/m, "import * as z from 'zod'"),
      loader: 'ts',
    })),
};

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
    plugins: [englishOnly, zodAsNamespace],
  },
];

const OUT = 'dist/pages';

/** The licence of each package in a bundle, as a comment. */
function licences(inputs) {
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
