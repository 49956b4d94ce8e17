import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { delimiter, join, parse } from 'node:path';
import { InputError } from '../../../engine/index.js';
import { BadPluginFile } from '../../core/plugins/find.js';
import type { PluginFile } from '../../core/plugins/source.js';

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

/** Whether a file is an agent in another language: Python, or an executable. */
export function isProgram(path: string): boolean {
  if (/\.[cm]?[jt]s$/.test(path)) return false;
  return (
    /\.py$/i.test(path) ||
    (RUNNABLE.test(startOf(path).toString('hex', 0, 4)) && (statSync(path).mode & 0o111) > 0)
  );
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

function commandOf(path: string, file: string): [string, ...string[]] {
  if (process.platform === 'win32') {
    throw new InputError(
      `${file} is a program, and those run only on Linux and macOS. On Windows, use WSL, or chainmarket serve.`,
    );
  }
  if (!/\.py$/i.test(path)) {
    if (!/^#!.*\r\n/.test(startOf(path).toString())) return [path];
    throw new BadPluginFile(
      `${file} has Windows line endings, which its #! line cannot have. Save it with LF endings.`,
    );
  }
  const folders = (process.env.PATH ?? '').split(delimiter);
  if (folders.some((folder) => existsSync(join(folder, PYTHON)))) return [PYTHON, path];
  throw new InputError(`${file} is run by ${PYTHON}, which is not on the PATH. Install Python 3.`);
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
