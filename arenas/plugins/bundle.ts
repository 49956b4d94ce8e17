import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, extname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as esbuild from 'esbuild';
import { BadPluginFile } from './bad-file.js';
import { isProvided, LINK, providedNames } from './link.js';
import { locateFile } from './locate-file.js';
import { shownPath } from './shown-path.js';

/** A user's file and the local files that it imports, as one piece of JavaScript. None of it has run. */
export interface Bundle {
  readonly path: string;
  /** It hands the file's exports to `__deliver`, and imports `packages[n]` by the name `LINK` + n. */
  readonly code: string;
  /** Its sources are relative to the file's folder. */
  readonly sourceMap: string;
  readonly packages: readonly string[];
  /** A hash of the sources, which is the same in every copy of the project. */
  readonly digest: string;
}

const ENTRY = '<entry>';

/** Packages stay outside the bundle, so that each is loaded once and the SDK is the engine's own. */
function linkPackages(packages: string[]): esbuild.Plugin {
  const link = (name: string): esbuild.OnResolveResult => {
    if (!packages.includes(name)) packages.push(name);
    return { path: `${LINK}${packages.indexOf(name)}`, external: true };
  };
  return {
    name: 'packages',
    setup(build) {
      build.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, importer, pluginData }) => {
        if (pluginData === LINK || importer.endsWith(ENTRY)) return undefined;
        if (isProvided(path) || isBuiltin(path)) return link(path);
        if (/^chainmarket\//.test(path)) {
          return { errors: [{ text: `There is no "${path}". Import from ${providedNames.join(', ')}` }] };
        }
        const found = await build.resolve(path, { kind, resolveDir, importer, pluginData: LINK });
        const installed = /[\\/]node_modules[\\/].*\.([cm]?js|node)$/.test(found.path);
        return installed ? link(pathToFileURL(found.path).href) : undefined;
      });
    },
  };
}

/** Each file keeps its own `import.meta` and `__dirname`, so that it finds the data beside it. */
function keepLocations(transform: typeof esbuild.transform): esbuild.Plugin {
  return {
    name: 'locations',
    setup(build) {
      build.onLoad({ filter: /\.[cm]?[jt]s$/ }, async ({ path }) => {
        const source = readFileSync(path, 'utf8');
        if (!/import\.meta|__dirname|__filename/.test(source)) return undefined;
        const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
        const places = {
          ...Object.fromEntries(Object.entries(meta).map(([key, value]) => [`import.meta.${key}`, value])),
          'import.meta': meta,
          __filename: meta.filename,
          __dirname: meta.dirname,
        };
        try {
          const { code } = await transform(source, {
            loader: extname(path).endsWith('ts') ? 'ts' : 'js',
            define: Object.fromEntries(Object.entries(places).map(([key, to]) => [key, JSON.stringify(to)])),
            sourcemap: 'inline',
            sourcefile: path,
          });
          return { contents: code };
        } catch {
          // The bundler finds the same syntax error, and reports it.
          return undefined;
        }
      });
    },
  };
}

function explain(file: string, folder: string, { text, location }: esbuild.Message): string {
  if (!location || location.file === ENTRY) return `Cannot load ${file}: ${text}.`;
  const place = `${shownPath(resolve(folder, location.file))}:${location.line}:${location.column + 1}`;
  const line = `\n    ${location.lineText.trim().slice(0, 200)}`;
  const [, missing] = /^Could not resolve (".*")$/.exec(text) ?? [];
  if (missing) {
    const mend = /^"[./]/.test(missing) ? 'Check the path.' : 'Check the name, or install the package.';
    return `Cannot load ${file}: ${place} imports ${missing}, which is not there. ${mend}${line}`;
  }
  const isImport = /^(No matching export|There is no|No loader)/.test(text);
  return `Cannot load ${file}: ${isImport ? 'bad import' : 'syntax error'} at ${place}: ${text}.${line}`;
}

function digestOf(folder: string, inputs: readonly string[]): string {
  const sources = inputs
    .filter((input) => input !== ENTRY && !input.startsWith('<'))
    .map((input) => readFileSync(resolve(folder, input.replace(/ with \{.*$/, '')), 'utf8'));
  // Git may check the same file out with other line endings.
  const hashed = JSON.stringify(sources.map((source) => source.replaceAll('\r\n', '\n')));
  return createHash('sha256').update(hashed).digest('hex');
}

/** Compiles a file, whatever the package.json around it says. */
export async function bundleFile(file: string): Promise<Bundle> {
  const path = locateFile(file);
  const { build, transform } = await import('esbuild');
  const folder = dirname(path);
  const packages: string[] = [];
  try {
    const { outputFiles, metafile } = await build({
      stdin: {
        contents: `import * as exported from ${JSON.stringify(path)}; __deliver(exported);`,
        resolveDir: folder,
        sourcefile: ENTRY,
      },
      absWorkingDir: folder,
      outfile: 'bundle.out.js',
      bundle: true,
      write: false,
      metafile: true,
      format: 'esm',
      platform: 'node',
      target: `node${process.versions.node}`,
      supported: { 'dynamic-import': false, hashbang: false },
      conditions: [],
      ignoreAnnotations: true,
      sourcemap: 'external',
      sourcesContent: false,
      logLevel: 'silent',
      plugins: [linkPackages(packages), keepLocations(transform)],
    });
    const [sourceMap, code] = ['.map', '.js'].map(
      (ending) => outputFiles.find((output) => output.path.endsWith(ending))!.text,
    );
    return { path, code, sourceMap, packages, digest: digestOf(folder, Object.keys(metafile.inputs)) };
  } catch (error) {
    const [first] = (error as Partial<esbuild.BuildFailure>).errors ?? [];
    throw first ? new BadPluginFile(explain(file, folder, first)) : error;
  }
}
