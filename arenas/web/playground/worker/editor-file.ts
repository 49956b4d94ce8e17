import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { InputError, PluginError } from '../../../../engine/index.js';
import { giveTurn } from '../../../../engine/internal.js';
import { BadPluginFile } from '../../../core/plugins/find.js';
import type { PluginFile, PluginSource } from '../../../core/plugins/source.js';
import type { Compiled } from '../messages.js';
import { importPackage } from './packages.js';

type Module = (exports: object, require: typeof importPackage) => Promise<void>;

/** What stack traces call the editor's file. */
const SCRIPT = 'chainmarket-editor-file';
/** It takes up the script's first line. */
const OPENING = '(async function (exports, require) {\n';

/** A worker runs only one file. */
let sourceMap: TraceMap | undefined;

/** The editor's line for a place in the compiled code. The compiler's own helpers have none. */
function sourceLine(line: number, column: number): number | undefined {
  if (!sourceMap || line < 1) return undefined;
  const before = originalPositionFor(sourceMap, { line, column });
  return (
    before.line ?? originalPositionFor(sourceMap, { line, column, bias: LEAST_UPPER_BOUND }).line ?? undefined
  );
}

/** The lines of the editor's file that an error passed through, innermost first. */
export function linesOf({ cause }: Error): number[] {
  const stack = cause instanceof Error ? String(cause.stack) : '';
  const places = [...stack.matchAll(new RegExp(`${SCRIPT}:(\\d+):(\\d+)`, 'g'))];
  return [...new Set(places.flatMap(([, line, column]) => sourceLine(+line - 1, +column - 1) ?? []))];
}

export class BadSyntax extends BadPluginFile {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** The compiler lets some errors pass, such as a name declared twice, and eval does not give their line. */
function firstLineWith(message: string, code: string): number | undefined {
  const lines = code.split('\n');
  const at = lines.findIndex((_, last) => {
    try {
      // The function is left open, so none of it runs.
      return !(0, eval)(OPENING + lines.slice(0, last + 1).join('\n'));
    } catch (error) {
      return (error as Error).message === message;
    }
  });
  return sourceLine(at + 1, 0);
}

function toModule(path: string, compiled: Compiled): Module {
  const refusal = (text: string, line?: number): Error =>
    new BadSyntax(`Cannot load ${path}: syntax error: ${text.replace(/\.$/, '')}.`, line);
  if ('problem' in compiled) throw refusal(compiled.problem.message, compiled.problem.line);
  sourceMap = new TraceMap(compiled.map);
  try {
    return (0, eval)(`${OPENING}${compiled.script}\n})\n//# sourceURL=${SCRIPT}`) as Module;
  } catch (error) {
    const { message } = error as Error;
    throw refusal(message, firstLineWith(message, compiled.script));
  }
}

function prepare(module: Module): PluginFile {
  return {
    loaded: () => [],
    async evaluate(identity) {
      const exports = {};
      giveTurn(identity);
      try {
        await module(exports, importPackage);
        return exports;
      } catch (cause) {
        const what = cause instanceof Error ? cause.message : String(cause);
        throw new PluginError(identity, `as its file loaded, ${what}`, { cause });
      } finally {
        giveTurn(undefined);
      }
    },
  };
}

/** The editor's file as the only plugin file there is. It runs afresh for every play. */
export function editorFile(path: string, compiled: Compiled): PluginSource {
  let file: PluginFile | undefined;
  return {
    exists: (other) => other === path,
    expandFolders: (choices) => [...choices],
    lastingGlobals: new Set(),
    prepared: (other) =>
      new Promise((resolve) => {
        if (other !== path) throw new InputError(`There is no file ${other}. The editor's file is ${path}.`);
        resolve((file ??= prepare(toModule(path, compiled))));
      }),
  };
}
