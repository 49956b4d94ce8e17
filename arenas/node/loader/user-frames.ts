import { SourceMap, type SourceMapPayload } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { shownPath } from './shown-path.js';

const ours = ['sdk/', 'engine/', 'agents/', 'arenas/'].map(
  (folder) => new URL(`../../../${folder}`, import.meta.url),
);
const NOT_THE_USERS = ['node:', 'node_modules', ...ours.flatMap((url) => [url.href, fileURLToPath(url)])];

const FRAME = /^\s+at (?:async )?(?:[^/]*? \((.*:\d+:\d+)\)|(.*:\d+:\d+))$/;

/** A place in running code. Lines and columns count from 1. */
interface Place {
  readonly script: string;
  readonly line: number;
  readonly column: number;
}

/** Stands for what a plugin threw in another process. */
export class RemoteCause extends Error {
  constructor(
    message: string,
    readonly frames: readonly string[],
  ) {
    super(message);
    this.stack = [message, ...frames].join('\n    ');
  }
}

const scripts = new Map<string, { readonly path: string; readonly sourceMap: string }>();

/** The name under which a compiled file shows in stack traces, and by which its lines are found again. */
export function nameScript(path: string, digest: string, sourceMap: string): string {
  const name = `${pathToFileURL(path).href}?compiled=${digest.slice(0, 8)}`;
  scripts.set(name, { path, sourceMap });
  return name;
}

function userFrame({ script, line, column }: Place): string | undefined {
  const compiled = scripts.get(script);
  if (!compiled) {
    const isUsers = script !== '' && !NOT_THE_USERS.some((place) => script.includes(place));
    return isUsers ? `at ${script}:${line}:${column}` : undefined;
  }
  const map = new SourceMap(JSON.parse(compiled.sourceMap) as SourceMapPayload);
  const entry = map.findEntry(line - 1, column - 1);
  if (!('originalSource' in entry)) return undefined;
  const { originalSource: source, originalLine, originalColumn } = entry;
  const path = fileURLToPath(new URL(source, pathToFileURL(compiled.path)));
  return `at ${shownPath(path)}:${originalLine + 1}:${originalColumn + 1}`;
}

/** Where a stack lies in the user's own files. Below a plugin's file, the script that called us is left out. */
function framesAt(stack: readonly Place[]): string[] {
  const inFiles = stack.filter(({ script }) => scripts.has(script));
  const distinct = new Map((inFiles.length > 0 ? inFiles : stack).map((at) => [JSON.stringify(at), at]));
  return [...distinct.values()].flatMap((place) => userFrame(place) ?? []);
}

/** The lines of a plugin's stack trace that lie in the user's own files, such as `at ./agent.ts:7:13`. */
export function userFrames({ cause }: Error): string[] {
  if (cause instanceof RemoteCause) return [...cause.frames];
  const lines = cause instanceof Error ? String(cause.stack).split('\n') : [];
  const places = lines.flatMap((text) => {
    const [, inBrackets, bare] = FRAME.exec(text) ?? [];
    const [, script, line, column] = /^(.*):(\d+):(\d+)$/.exec(inBrackets ?? bare ?? '') ?? [];
    return script ? [{ script, line: Number(line), column: Number(column) }] : [];
  });
  return framesAt(places);
}
