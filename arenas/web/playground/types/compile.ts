import ts from 'typescript';
import type { Compiled } from '../messages.js';

/** A module's imports come before its other statements, wherever they stand. CommonJS would keep their place. */
const importsFirst: ts.TransformerFactory<ts.SourceFile> = () => (file) =>
  ts.factory.updateSourceFile(file, [
    ...file.statements.filter((statement) => ts.isImportDeclaration(statement)),
    ...file.statements.filter((statement) => !ts.isImportDeclaration(statement)),
  ]);

export const messageOf = ({ messageText }: ts.Diagnostic): string =>
  ts.flattenDiagnosticMessageText(messageText, '\n');

export const lineOf = ({ file, start = 0 }: ts.Diagnostic): number =>
  (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;

/** The editor's file as the body of a function of `exports` and `require`. Its types are not checked. */
export function compile(code: string): Compiled {
  const { outputText, sourceMapText, diagnostics } = ts.transpileModule(code, {
    compilerOptions: {
      // This target has no `?.`, at whose start V8 can lose the place of an error.
      target: ts.ScriptTarget.ES2019,
      useDefineForClassFields: true,
      module: ts.ModuleKind.CommonJS,
      sourceMap: true,
    },
    transformers: { before: [importsFirst] },
    reportDiagnostics: true,
  });
  const [first] = diagnostics!;
  if (first) return { problem: { message: messageOf(first), line: lineOf(first) } };
  const script = outputText.replace(/^#!/, '//').replace(/\/\/# sourceMappingURL=.*$/, '');
  return { script, map: sourceMapText! };
}
