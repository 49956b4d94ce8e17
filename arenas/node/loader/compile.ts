import { existsSync, readFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { dirname, join } from 'node:path';
import { getLineInfo, parse, type AnyNode } from 'acorn';
import type { Format } from 'esbuild';
import { firstBuildError, esbuild } from './esbuild.js';
import { readModuleSyntax, type ModuleSyntax } from './module-syntax.js';
import { filesFor, isInstalled, resolveName, type Target, type Way } from './resolve.js';
import { shownPath } from './shown-path.js';

/** An import or a `require` in a file. */
export interface Request {
  readonly name: string;
  readonly way: Way;
  /** Left out if there is no such module. */
  readonly target?: Target;
  /** Where the file names it, and that line, for messages. */
  readonly place: string;
  readonly line: string;
}

export interface Import extends Request {
  /** The exports that the module must have. */
  readonly names: readonly string[];
  readonly isStar: boolean;
  readonly hasAttributes: boolean;
}

/** One of the user's files as a function, which can run many times and be collected: Node never frees a module. */
export interface Compiled {
  readonly source: string;
  /** Why it cannot be loaded, if it cannot. */
  readonly problem?: string;
  /**
   * CommonJS is a function of Node's five parameters. An ES module is a generator of `$$export` and of one
   * namespace for each of `imports`. It hands over its exports and pauses, and runs when it is resumed.
   */
  readonly code: string;
  /** The source map leaves out the first line of `code`. Its sources are relative to the file's folder. */
  readonly sourceMap: string;
  readonly format: 'commonjs' | 'module' | 'async module';
  /** Whether a default import of CommonJS that was compiled from a module means that module's default. */
  readonly unwrapsDefault: boolean;
  readonly imports: readonly Import[];
  /** The calls of `import` and `require` whose path is written out. */
  readonly calls: readonly Request[];
  /** The files that the other calls could mean, such as import(`./rules/${name}.js`). */
  readonly candidates: readonly string[];
}

const COMMONJS = '(exports, require, module, __filename, __dirname)';
const OPTIONS = { sourcemap: 'external', sourcesContent: false, logLevel: 'silent' } as const;

function isInModulePackage(folder: string): boolean {
  const manifest = join(folder, 'package.json');
  if (existsSync(manifest)) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
  return dirname(folder) !== folder && isInModulePackage(dirname(folder));
}

/** Takes out types and what this Node lacks, by the tsconfig.json that the file is under. */
function toJavaScript(path: string, format?: Format): { code: string; sourceMap: string; isModule: boolean } {
  const { outputFiles, metafile } = esbuild().buildSync({
    ...OPTIONS,
    entryPoints: [path],
    absWorkingDir: dirname(path),
    outfile: 'compiled.out.js',
    write: false,
    metafile: true,
    format,
    platform: 'node',
    target: `node${process.versions.node}`,
    // V8 can lose the place of an error at the start of an optional chain.
    supported: { 'top-level-await': true, 'import-attributes': true, 'optional-chain': false },
    tsconfigRaw: /\.[cm]?js$/.test(path) ? {} : undefined,
  });
  const [sourceMap, code] = ['.map', '.js'].map(
    (end) => outputFiles.find((out) => out.path.endsWith(end))!.text,
  );
  const found = Object.values(metafile.inputs)[0].format;
  // TypeScript allows `import` statements in CommonJS.
  const isMixed = found === 'esm' && /^(module\.exports\b|exports\.)/m.test(code) && !/^export\b/m.test(code);
  if (isMixed && !format && !/\.m[jt]s$/.test(path)) return toJavaScript(path, 'cjs');
  return { code: code.replace(/^#!/, '//'), sourceMap, isModule: found === 'esm' && !format };
}

/** Rewrites a module as a generator. esbuild turns each use of an import into a read of its module, so it stays live. */
function toGenerator(syntax: ModuleSyntax, sourceMap: string): { code: string; sourceMap: string } {
  const define: Record<string, string> = {};
  let aliases = '';
  for (const [variable, meaning] of syntax.imports) {
    define[variable] = meaning.replace(/\["([a-z_$][\w$]*)"\]$/i, '.$1');
    if (!define[variable].endsWith(']')) continue;
    aliases += `const $$_${variable} = { get value() { return ${meaning}; } };`;
    define[variable] = `$$_${variable}.value`;
  }
  const getters = [...syntax.exports].map(([name, value]) => `[${JSON.stringify(name)}, () => ${value}]`);
  const { code, map } = esbuild().transformSync(
    `${syntax.code}\nfunction $$getters() { return [${getters.join()}]; }\n` +
      `//# sourceMappingURL=data:application/json;base64,${Buffer.from(sourceMap).toString('base64')}`,
    { ...OPTIONS, define },
  );
  const parameters = ['$$export', ...syntax.statements.map((_, at) => `$$${at}`)].join();
  const start = `'use strict'; ${aliases} $$export($$getters()); yield;`;
  return {
    code: `${syntax.awaits ? 'async ' : ''}function* (${parameters}) { ${start}\n${code}\n}`,
    sourceMap: map,
  };
}

function literalOf(node: AnyNode): string | undefined {
  if (node.type === 'Literal' && typeof node.value === 'string') return node.value;
  return node.type === 'TemplateLiteral' && node.quasis.length === 1
    ? node.quasis[0].value.cooked!
    : undefined;
}

/** Compiles one file, whatever the package.json around it says. */
export function compileFile(path: string): Compiled {
  const source = existsSync(path) ? readFileSync(path, 'utf8') : '';
  const unwrapsDefault = path.endsWith('.cts') || (/\.tsx?$/.test(path) && !isInModulePackage(dirname(path)));
  const plain = {
    source,
    unwrapsDefault,
    format: 'commonjs',
    imports: [],
    calls: [],
    candidates: [],
  } as const;
  const at = (line: number, column: number): Pick<Request, 'place' | 'line'> => ({
    place: `${shownPath(path)}:${line + 1}:${column + 1}`,
    line: `\n    ${(source.split('\n', line + 1)[line] ?? '').trim().slice(0, 200)}`,
  });
  const broken = (text: string, where?: ReturnType<typeof at>): Compiled => {
    const problem = where ? `syntax error at ${where.place}: ${text}.${where.line}` : `${text}.`;
    return { ...plain, code: '', sourceMap: '', problem };
  };

  let script: ReturnType<typeof toJavaScript>;
  try {
    script = toJavaScript(path);
  } catch (error) {
    const { text, location } = firstBuildError(error);
    if (location && !path.endsWith(location.file))
      return broken(`${location.file}:${location.line}: ${text}`);
    return broken(text, location ? at(location.line - 1, location.column) : undefined);
  }
  const { code, sourceMap, isModule } = script;
  const asCommonJs = (body: string): { code: string; sourceMap: string } => ({
    code: `function ${COMMONJS} {\n${body}\n}`,
    sourceMap,
  });
  if (/\.(json|txt)$/.test(path)) return { ...plain, ...asCommonJs(code) };

  const map = new SourceMap(JSON.parse(sourceMap) as SourceMapPayload);
  const placeOf = (offset: number): ReturnType<typeof at> => {
    const { line, column } = getLineInfo(code, offset);
    const entry = map.findEntry(line - 1, column);
    return 'originalLine' in entry ? at(entry.originalLine, entry.originalColumn) : at(0, 0);
  };
  let syntax: ModuleSyntax;
  try {
    const sourceType = isModule ? 'module' : 'commonjs';
    syntax = readModuleSyntax(parse(code, { ecmaVersion: 'latest', sourceType }), code);
  } catch (error) {
    if (!(error instanceof SyntaxError && 'pos' in error)) throw error;
    return broken(error.message.replace(/ \(\d+:\d+\)$/, ''), placeOf(Number(error.pos)));
  }

  const request = (name: string, way: Way, node: AnyNode): Request => ({
    name,
    way,
    target: resolveName(name, way, path),
    ...placeOf(node.start),
  });
  const passedOn = new Set([...syntax.exports.values()].map((value) => syntax.imports.get(value) ?? value));
  const imports = syntax.statements.map(({ source: from, names, ...statement }, index): Import => {
    const found = request(String(from.value), 'import', from);
    // What TypeScript passes on from another of the user's files may be only a type.
    const mayBeType = (name: string): boolean =>
      /tsx?$/.test(path) && !!found.target?.path && passedOn.has(`$$${index}[${JSON.stringify(name)}]`);
    return { ...found, ...statement, names: names.filter((name) => !mayBeType(name)) };
  });
  const calls: Request[] = [];
  const candidates: string[] = [];
  for (const { way, argument } of syntax.calls) {
    const name = literalOf(argument);
    if (name !== undefined) calls.push(request(name, way, argument));
    else candidates.push(...filesFor(`${way}(${code.slice(argument.start, argument.end)})`, path));
  }
  return {
    ...plain,
    ...(isModule ? toGenerator(syntax, sourceMap) : asCommonJs(syntax.code)),
    format: !isModule ? 'commonjs' : syntax.awaits ? 'async module' : 'module',
    imports,
    calls,
    // A pattern may also match what a command writes, which must not change the digest.
    candidates: candidates.filter((file) => !isInstalled(file) && !/(\.node|[\\/]result\.json)$/.test(file)),
  };
}
