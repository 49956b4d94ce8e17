import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { basename, delimiter, parse, resolve } from 'node:path';
import { InputError } from '../../../engine/index.js';
import { BadPluginFile } from '../../core/plugins/find.js';
import type { PluginFile } from '../../core/plugins/source.js';

export const SOURCE_FILE = /\.[cm]?[jt]s$/;
export const EXPORTS_DEFAULT = /export\s+default|\bdefault\s*[,}]|module\.exports|exports\.default/;
export const DEFINES = /\bdefine(Agent|Mechanism|MatchingRule|PriceRule|Scenario)\b/;
const PYTHON = 'python3';
/** How a script, and a binary of Linux or macOS, begins. On some disks every file has the run bit. */
const RUNNABLE = /^(2321|7f454c46|cffaedfe|cafebabe)/;

/** A file's first bytes, or none if it cannot be read. */
function startOf(path: string): Buffer {
  const start = Buffer.alloc(256);
  let descriptor: number | undefined;
  try {
    return start.subarray(
      0,
      statSync(path).isFile() ? readSync((descriptor = openSync(path, 'r')), start) : 0,
    );
  } catch {
    return start.subarray(0, 0);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export const isScript = (path: string): boolean => startOf(path).toString().startsWith('#!');

const hasRunBit = (path: string): boolean =>
  ((statSync(path, { throwIfNoEntry: false })?.mode ?? 0) & 0o111) > 0;

/** Tests a file's text against patterns, since none of an entrant's code may run here. */
export function mentions(file: string, ...patterns: RegExp[]): boolean {
  try {
    const text = readFileSync(file, 'utf8');
    return patterns.every((pattern) => pattern.test(text));
  } catch {
    return false;
  }
}

/** Whether a file is run as a process: Python, an executable, or JavaScript that has a `#!` line and holds no plugin. */
export function isProgram(path: string): boolean {
  if (SOURCE_FILE.test(path))
    return isScript(path) && !mentions(path, EXPORTS_DEFAULT) && !mentions(path, DEFINES);
  return /\.py$/i.test(path) || (RUNNABLE.test(startOf(path).toString('hex', 0, 4)) && hasRunBit(path));
}

/** A hash of a program that ignores line endings, which Git may change on checkout. */
export function programDigest(path: string, file: string): string {
  try {
    return createHash('sha256')
      .update(readFileSync(path, 'latin1').replaceAll('\r\n', '\n'), 'latin1')
      .digest('hex');
  } catch (cause) {
    throw new BadPluginFile(`Cannot read ${file}. Check that it is there, and its permissions.`, { cause });
  }
}

type Command = [string, ...string[]];

const isOnPath = (name: string): boolean =>
  (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(resolve(folder, name)));

/** The words of a `#!` line, if this machine has what they name. A class's files name their authors' interpreters. */
function interpreterOf(path: string): Command | undefined {
  const [, interpreter, rest] = /^#![ \t]*(\S+)[ \t]*(.*)/.exec(startOf(path).toString()) ?? [];
  if (!interpreter || !existsSync(interpreter)) return undefined;
  const words: string[] = rest.match(/(?:"[^"]*"|\S)+/g) ?? [];
  const named = basename(interpreter) === 'env' && words.find((word) => !/^-|=/.test(word));
  if (named !== false && !(named && isOnPath(named))) return undefined;
  // `env -S` splits the rest itself, and knows about quotes.
  return [resolve(interpreter), ...(named && words[0] === '-S' ? [rest] : words)];
}

function commandOf(path: string, file: string): Command {
  if (process.platform === 'win32') {
    throw new InputError(
      `${file} is a program, and those run only on Linux and macOS. On Windows, use WSL, or chainmarket serve.`,
    );
  }
  if (/\.py$/i.test(path)) {
    const own = hasRunBit(path) && interpreterOf(path);
    if (own) return [...own, path];
    if (isOnPath(PYTHON)) return [PYTHON, path];
    throw new InputError(`${file} is run by ${PYTHON}, which is not on the PATH. Install Python 3.`);
  }
  if (!hasRunBit(path)) {
    throw new BadPluginFile(
      `${file} has a #! line and no default export. To run it as a program, give it execute permission with chmod +x.`,
    );
  }
  if (!/^#!.*\r\n/.test(startOf(path).toString())) return [path];
  throw new BadPluginFile(
    `${file} has Windows line endings, which its #! line cannot have. Save it with LF endings.`,
  );
}

export async function prepareProgram(
  { path, digest }: { readonly path: string; readonly digest: string },
  file: string,
  timeLimit: number,
): Promise<PluginFile> {
  const command = commandOf(path, file);
  const [{ Conversation }, { programAgent }] = await Promise.all([
    import('./conversation.js'),
    import('./program-agent.js'),
  ]);
  let checked: number | undefined;
  return {
    loaded: () => [],
    evaluate(_identity, settings = {}) {
      // It is read again each time it starts, so an edit would mix two programs' trials.
      const changed = statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? NaN;
      if (changed !== checked && programDigest(path, file) !== digest) {
        throw new InputError(`${file} changed while the command was running. Run it again.`);
      }
      checked = changed;
      return Promise.resolve({
        default: programAgent(parse(file).name, settings, () => new Conversation(command, timeLimit)),
      });
    },
  };
}
