// Lists every public name and signature in docs/api.txt, from dist/. With --check, fails if that file is stale.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';

const LISTING = 'docs/api.txt';
const { name, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(exports).filter(([, target]) => target.types);
const program = ts.createProgram(
  entries.map(([, target]) => target.types),
  { module: ts.ModuleKind.NodeNext, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const byName = (one, other) => (one.name < other.name ? -1 : Number(one.name > other.name));

/** The top-level statements of this package that declare a symbol. */
const statementsOf = (symbol) =>
  (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter(({ parent }) => parent && ts.isSourceFile(parent))
    .filter(({ parent }) => !program.isSourceFileFromExternalLibrary(parent))
    .filter(({ parent }) => !program.isSourceFileDefaultLibrary(parent));

const print = (symbol) =>
  statementsOf(symbol)
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.parent))
    .map((text) => text.replace(/^(export )?(declare )?/, '').replace(/import\("[^"]*"\)\./g, ''))
    .join('\n');

const listed = new Map();
const sections = entries.map(([path, { types }]) => {
  const entry = name + path.slice(1);
  const names = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)));
  const lines = names.sort(byName).map((exported) => {
    const symbol = resolve(exported);
    if (listed.has(symbol)) return `${exported.name}, as in ${listed.get(symbol)}`;
    listed.set(symbol, entry);
    return (exported.name === symbol.name ? '' : `${exported.name} is `) + print(symbol);
  });
  return [`# ${entry}`, ...lines];
});

// A change to a type that a public signature mentions is a change to that signature.
const reached = new Set(listed.keys());
function follow(node) {
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  if (symbol && statementsOf(resolve(symbol)).length > 0) reached.add(resolve(symbol));
  ts.forEachChild(node, follow);
}
for (const symbol of reached) statementsOf(symbol).forEach(follow);
const unexported = [...reached].filter((symbol) => !listed.has(symbol)).sort(byName);
sections.push(['# Not exported, but part of the signatures above', ...unexported.map(print)]);

const listing = `${['Every public name and signature. Made by `npm run api`.', ...sections.flat()].join('\n\n')}\n`;
if (!process.argv.includes('--check')) {
  writeFileSync(LISTING, listing);
} else if (readFileSync(LISTING, 'utf8') !== listing) {
  spawnSync('diff', ['-u', LISTING, '-'], { input: listing, stdio: ['pipe', 2, 2] });
  console.error(`${LISTING} is stale. If this change to the public API is meant, run "npm run api".`);
  process.exitCode = 1;
}
