import type { AnyNode, CallExpression, Identifier, Literal, Pattern, Program } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import type { Way } from './resolve.js';

/** A statement that loads a module: `import`, or `export … from`. */
interface ImportStatement {
  readonly source: Literal;
  /** The exports that it names. */
  readonly names: string[];
  /** Whether it is `export *`. */
  readonly isStar: boolean;
  readonly hasAttributes: boolean;
}

/** What a file does with other modules, and its code with all such syntax taken out, line for line. */
export interface ModuleSyntax {
  code: string;
  readonly statements: ImportStatement[];
  readonly calls: { readonly way: Way; readonly argument: AnyNode }[];
  /** What each imported variable stands for. The module of statement n is `$$n`. */
  readonly imports: Map<string, string>;
  /** The expression behind each export. */
  readonly exports: Map<string, string>;
  awaits: boolean;
}

const nameOf = (node: Identifier | Literal): string => ('name' in node ? node.name : String(node.value));

const isCallOf = (name: string, node?: AnyNode | null): node is CallExpression =>
  node?.type === 'CallExpression' &&
  nameOf((node.callee.type === 'MemberExpression' ? node.callee.property : node.callee) as Identifier) ===
    name;

function namesIn(pattern: Pattern | null): string[] {
  if (pattern?.type === 'ArrayPattern') return pattern.elements.flatMap(namesIn);
  if (pattern?.type === 'AssignmentPattern') return namesIn(pattern.left);
  if (pattern?.type === 'RestElement') return namesIn(pattern.argument);
  if (pattern?.type !== 'ObjectPattern') return pattern ? [(pattern as Identifier).name] : [];
  return pattern.properties.flatMap((part) => namesIn('value' in part ? part.value : part));
}

/** Reads JavaScript as esbuild prints it. */
export function readModuleSyntax(program: Program, code: string): ModuleSyntax {
  const syntax: ModuleSyntax = {
    code: '',
    statements: [],
    calls: [],
    imports: new Map(),
    exports: new Map(),
    awaits: false,
  };
  const { statements, imports, exports } = syntax;
  const edits: [start: number, end: number, text?: string][] = [];

  for (const node of program.body) {
    if ('source' in node && node.source) {
      const module = `$$${statements.length}`;
      const names: string[] = [];
      const member = (name: string): string => (names.push(name), `${module}[${JSON.stringify(name)}]`);
      const isStar = node.type === 'ExportAllDeclaration' && !node.exported;
      statements.push({ source: node.source, names, isStar, hasAttributes: node.attributes.length > 0 });
      edits.push([node.start, node.end]);
      if (node.type === 'ExportAllDeclaration' && node.exported) exports.set(nameOf(node.exported), module);
      for (const part of 'specifiers' in node ? node.specifiers : []) {
        if (part.type === 'ExportSpecifier') exports.set(nameOf(part.exported), member(nameOf(part.local)));
        else if (part.type === 'ImportNamespaceSpecifier') imports.set(part.local.name, module);
        else imports.set(part.local.name, member('imported' in part ? nameOf(part.imported) : 'default'));
      }
    } else if (node.type === 'ExportNamedDeclaration') {
      const { declaration, specifiers } = node;
      edits.push([node.start, declaration?.start ?? node.end]);
      for (const { exported, local } of specifiers) exports.set(nameOf(exported), nameOf(local));
      const declared = !declaration ? [] : 'id' in declaration ? [declaration] : declaration.declarations;
      for (const name of declared.flatMap(({ id }) => namesIn(id))) exports.set(name, name);
    } else if (node.type === 'ExportDefaultDeclaration') {
      const { declaration: value, start, end } = node;
      const name = value.type.endsWith('Declaration') && 'id' in value ? value.id?.name : undefined;
      exports.set('default', name ?? '$$default');
      if (name) edits.push([start, value.start]);
      else if (value.type === 'FunctionDeclaration') {
        const opening = code.indexOf('(', value.start);
        edits.push([start, opening, `${code.slice(value.start, opening)} $$default`]);
      } else edits.push([start, start + 'export default'.length, 'let $$default='], [end, end, ';']);
    }
  }

  const requires = new Set(['require']);
  fullAncestor(program, (node, _, ancestors) => {
    if (node.type === 'ImportExpression') {
      edits.push([node.start, node.start + 'import'.length, '$$load']);
      syntax.calls.push({ way: 'import', argument: node.source });
    } else if (node.type === 'MetaProperty' && node.meta.name === 'import') {
      edits.push([node.start, node.end, '$$meta']);
    } else if (node.type === 'VariableDeclarator' && isCallOf('createRequire', node.init)) {
      requires.add(nameOf(node.id as Identifier));
    } else if (node.type === 'CallExpression' && node.arguments.length === 1) {
      const { callee } = node;
      const isRequire =
        (callee.type === 'Identifier' && requires.has(callee.name)) || isCallOf('createRequire', callee);
      if (isRequire) syntax.calls.push({ way: 'require', argument: node.arguments[0] });
    }
    const waits =
      node.type === 'AwaitExpression' ||
      (node.type === 'ForOfStatement' && node.await) ||
      (node.type === 'VariableDeclaration' && node.kind === 'await using');
    syntax.awaits ||= waits && !ancestors.some(({ type }) => type.includes('Function'));
  });

  let done = 0;
  for (const [start, end, text = ''] of edits.sort(([a, aEnd], [b, bEnd]) => a - b || aEnd - bEnd)) {
    const blank = code.slice(start, end).replace(/[^\n]/g, ' ');
    syntax.code += code.slice(done, start) + text + blank.replace(new RegExp(`^ {0,${text.length}}`), '');
    done = end;
  }
  syntax.code += code.slice(done);
  return syntax;
}
