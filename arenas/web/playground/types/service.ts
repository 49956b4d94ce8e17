import ts from 'typescript';
import type { Compiled } from '../messages.js';
import { compile, lineOf, messageOf } from './compile.js';
import { withMissingReturn } from './missing-return.js';

/** A stretch of the editor's text. */
interface Span {
  readonly from: number;
  readonly to: number;
}

export interface TypeWarning extends Span {
  readonly line: number;
  readonly message: string;
}

/** A name's type, and its doc comment. */
export interface Explanation {
  readonly signature: string;
  readonly comment: string;
}

/** Each question comes with the whole text, so that no answer depends on an earlier question. */
export interface TypeService {
  compile(code: string): Compiled;
  warnings(code: string): TypeWarning[];
  completions(code: string, at: number): { name: string; rank: number }[];
  explainCompletion(code: string, at: number, name: string): Explanation | undefined;
  explain(code: string, at: number): (Explanation & Span) | undefined;
}

const FILE = '/editor.ts';

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: ['lib.es2023.d.ts', 'lib.webworker.d.ts'],
  types: [],
  strict: true,
  skipLibCheck: true,
  paths: {
    'chainmarket/*': ['/dist/*/index.d.ts'],
    rxjs: ['/node_modules/rxjs/dist/types/index.d.ts'],
    'rxjs/operators': ['/node_modules/rxjs/dist/types/operators/index.d.ts'],
    zod: ['/node_modules/zod/index.d.ts'],
  },
};

/** Codes 7000 to 7099 only ask for an annotation, and plain JavaScript is welcome in the editor. */
const asksForAnnotation = ({ code }: ts.Diagnostic): boolean => code >= 7000 && code < 7100;

const spanOf = ({ start = 0, length = 0 }: Partial<ts.TextSpan>): Span => ({
  from: start,
  to: start + length,
});

const explanationOf = (found: ts.QuickInfo | ts.CompletionEntryDetails): Explanation => ({
  signature: ts.displayPartsToString(found.displayParts),
  comment: ts.displayPartsToString(found.documentation).replace(/\{@link ([^}]*)\}/g, '$1'),
});

/** @param declarations - The text of each declaration file, by its path from the package's folder. */
export function createTypeService(declarations: Readonly<Record<string, string>>): TypeService {
  const files = new Map(Object.entries(declarations).map(([path, text]) => [`/${path}`, text]));
  let version = 0;
  const service = ts.createLanguageService({
    getCompilationSettings: () => OPTIONS,
    getCurrentDirectory: () => '/',
    getDefaultLibFileName: () => '/node_modules/typescript/lib/lib.d.ts',
    getScriptFileNames: () => [FILE],
    getScriptVersion: (path) => (path === FILE ? String(version) : ''),
    getScriptSnapshot: (path) =>
      files.has(path) ? ts.ScriptSnapshot.fromString(files.get(path)!) : undefined,
    fileExists: (path) => files.has(path),
    readFile: (path) => files.get(path),
  });
  function about(code: string): ts.LanguageService {
    if (files.get(FILE) !== code) version++;
    files.set(FILE, code);
    return service;
  }
  return {
    compile,
    warnings(code) {
      // What follows from a syntax error would only hide it.
      const [broken] = about(code).getSyntacticDiagnostics(FILE);
      return (broken ? [broken] : service.getSemanticDiagnostics(FILE))
        .filter((found) => !asksForAnnotation(found))
        .map((found) => withMissingReturn(found, service.getProgram()!.getTypeChecker()))
        .map((found) => ({ ...spanOf(found), line: lineOf(found), message: messageOf(found) }));
    },
    completions(code, at) {
      const { entries = [] } = about(code).getCompletionsAtPosition(FILE, at, {}) ?? {};
      return entries
        .filter(({ kind }) => kind !== ts.ScriptElementKind.warning)
        .map(({ name, sortText }) => ({ name, rank: parseInt(sortText) || 99 }));
    },
    explainCompletion(code, at, name) {
      const found = about(code).getCompletionEntryDetails(FILE, at, name, {}, undefined, {}, undefined);
      return found && explanationOf(found);
    },
    explain(code, at) {
      const found = about(code).getQuickInfoAtPosition(FILE, at);
      return found && { ...explanationOf(found), ...spanOf(found.textSpan) };
    },
  };
}
