import { parse } from 'acorn';
import { transform } from 'sucrase';
import { InputError, PluginError } from '../../../../engine/errors.js';
import { giveTurn } from '../../../../engine/market/turn.js';
import { BadPluginFile } from '../../../common/plugins/bad-file.js';
import type { PluginFile, PluginSource } from '../../../common/plugins/source.js';
import { importPackage } from './packages.js';

type Module = (exports: object, require: typeof importPackage) => Promise<void>;

/** What stack traces call the editor's file. */
const SCRIPT = 'chainmarket-editor-file';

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

function compile(path: string, source: string): Module {
  try {
    const { code } = transform(source, { transforms: ['typescript', 'imports'], disableESTransforms: true });
    const script = `(async function (exports, require) {${code}\n})`;
    // Sucrase lets some errors pass, such as a name declared twice, and eval would not give their line.
    parse(script, { ecmaVersion: 'latest' });
    return (0, eval)(`${script}\n//# sourceURL=${SCRIPT}`) as Module;
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number } };
    const text = message.replace(/ \(\d+:\d+\)$/, '');
    throw new BadSyntax(`Cannot load ${path}: syntax error: ${text}.`, loc?.line);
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
