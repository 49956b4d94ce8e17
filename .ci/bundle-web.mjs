// Bundles the pages into dist/pages/, so that an installed package has them ready.
import { readdirSync, readFileSync, rmSync, writeFileSync, mkdirSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { build } from 'esbuild';

/** Each page's options for esbuild. */
const PAGES = [{ entryPoints: { replay: 'arenas/web/replay/main.tsx' } }];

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
