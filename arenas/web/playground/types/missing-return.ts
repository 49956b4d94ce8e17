// TypeScript tells of a forgotten `return` as a clash of types, often some lines away.
import ts from 'typescript';
import { messageOf } from './compile.js';

const CLASH = /Type '(void|undefined)' is not assignable[^\n]*$/;
/** The codes for a function that has a declared type, and does not always return. */
const LACKS_RETURN = [2355, 2366];

const MISSING =
  'A return is missing: the function that starts on this line can end without a result. Write "return" before its result.';
const BARE = 'This return gives no result. Start the result on the same line as "return".';

const nodeAt = (node: ts.Node, at: number): ts.Node | undefined =>
  ts.forEachChild(node, (child) => (child.getStart() === at ? child : nodeAt(child, at)));

/** The function or the bare `return` that leaves a value empty, among all that the value is made from. */
function culpritOf(value: ts.Node, checker: ts.TypeChecker): ts.Node | undefined {
  const seen = new Set<ts.Node>();
  function visit(node: ts.Node): ts.Node | undefined {
    if (seen.has(node) || node.getSourceFile() !== value.getSourceFile()) return undefined;
    seen.add(node);
    // These callbacks need no result.
    if (ts.isCallExpression(node) && /^(tap|finalize)$/.test(node.expression.getText())) return undefined;
    if (ts.isBlock(node) && node.parent.flags & ts.NodeFlags.HasImplicitReturn) return node.parent;
    if (ts.isReturnStatement(node) && !node.expression) return node;
    const declaration = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)?.valueDeclaration;
    if (declaration) return visit(declaration);
    const isAside = (child: ts.Node): boolean =>
      ts.isExpressionStatement(child) || ts.isVariableStatement(child) || ts.isFunctionDeclaration(child);
    return ts.forEachChild(node, (child) => (isAside(child) ? undefined : visit(child)));
  }
  return visit(value);
}

/** An error that comes from a missing `return`, in plain words and at its cause. Any other is left as it is. */
export function withMissingReturn(found: ts.Diagnostic, checker: ts.TypeChecker): ts.Diagnostic {
  if (LACKS_RETURN.includes(found.code)) return { ...found, messageText: MISSING };
  const value = CLASH.test(messageOf(found)) && nodeAt(found.file!, found.start!);
  const culprit = value && culpritOf(value, checker);
  if (!culprit) return found;
  const [{ length }] = culprit.getText().split('\n');
  return {
    ...found,
    start: culprit.getStart(),
    length,
    messageText: ts.isReturnStatement(culprit) ? BARE : MISSING,
  };
}
