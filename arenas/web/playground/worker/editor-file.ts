import { transform } from 'sucrase';
import { InputError, PluginError } from '../../../../engine/index.js';
import { giveTurn } from '../../../../engine/internal.js';
import { BadPluginFile } from '../../../core/plugins/find.js';
import type { PluginFile, PluginSource } from '../../../core/plugins/source.js';
import { importPackage } from './packages.js';

type Module = (exports: object, require: typeof importPackage) => Promise<void>;

/** What stack traces call the editor's file. */
const SCRIPT = 'chainmarket-editor-file';
const OPENING = '(async function (exports, require) {';

/** The lines of the editor's file that an error passed through, innermost first. Compiling moves no line. */
export function linesOf({ cause }: Error): number[] {
  const stack = cause instanceof Error ? String(cause.stack) : '';
  return [
    ...new Set([...stack.matchAll(new RegExp(`${SCRIPT}:(\\d+)`, 'g'))].map(([, line]) => Number(line))),
  ];
}

export class BadSyntax extends BadPluginFile {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** Sucrase lets some errors pass, such as a name declared twice, and eval does not give their line. */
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
  return at < 0 ? undefined : at + 1;
}

function compile(path: string, source: string): Module {
  let code = '';
  try {
    ({ code } = transform(source, { transforms: ['typescript', 'imports'], disableESTransforms: true }));
    return (0, eval)(`${OPENING}${code}\n})\n//# sourceURL=${SCRIPT}`) as Module;
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number } };
    const text = message.replace(/ \(\d+:\d+\)$/, '');
    throw new BadSyntax(
      `Cannot load ${path}: syntax error: ${text}.`,
      loc?.line ?? firstLineWith(message, code),
    );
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

/** The editor's file as the only plugin file there is. It is compiled once, and runs afresh for every play. */
export function editorFile(path: string, source: string): PluginSource {
  let file: PluginFile | undefined;
  return {
    exists: (other) => other === path,
    expandFolders: (choices) => [...choices],
    lastingGlobals: new Set(),
    prepared: (other) =>
      new Promise((resolve) => {
        if (other !== path) throw new InputError(`There is no file ${other}. The editor's file is ${path}.`);
        resolve((file ??= prepare(compile(path, source))));
      }),
  };
}
