import {
  accessSync,
  chmodSync,
  constants,
  lstatSync,
  mkdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../engine/index.js';
import { validate } from '../../../engine/internal.js';
import { flag, optionTable, schemaOf } from '../../core/option-table.js';
import { shellCommand } from '../../core/shell-command.js';
import type { ResultHeader } from '../../core/output.js';
import { writeWhole } from '../files/whole-file.js';
import { reasonOf } from '../files/error-reason.js';
import { BUILD, VERSION } from '../installation.js';
import {
  additions,
  completed,
  dependsOn,
  isFromNpmInit,
  readManifest,
  scriptNames,
  starterManifest,
} from './manifest.js';
import { ARCHIVE, packSelf, type Manifest } from './own-package.js';
import { STARTER_FILES } from './starter-files.js';

/** What {@link init} takes. */
export interface InitOptions {
  /** The project's folder, which is made if need be. The default is the current one. */
  readonly folder?: string;
}

/** What {@link init} did, and what is left to do. */
export interface InitResult extends ResultHeader<'init'> {
  /** What was asked for. */
  readonly config: Required<InitOptions>;
  /** The files that it wrote, and a package.json from `npm init` if it added to one. */
  readonly written: readonly string[];
  /** The files that were there already, and are unchanged. */
  readonly kept: readonly string[];
  /** Shell commands that add what an existing package.json lacks, install the project, and run its scripts. */
  readonly next: readonly string[];
}

function inFolder<Result>(folder: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new InputError(`Cannot write in ${folder}: ${reasonOf(error)}. Choose another folder.`, {
      cause: error,
    });
  }
}

/** Writes a file, and removes it on failure: the next `init` would keep one that was cut short. */
function writeNew(path: string, content: string | Buffer): void {
  try {
    writeFileSync(path, content, { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') rmSync(path, { force: true });
    throw error;
  }
}

/** Whether a file may be replaced. A link would be cut, and a read-only file is meant to stay as it is. */
function isEditable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    const stats = lstatSync(path);
    return stats.isFile() && stats.nlink === 1;
  } catch {
    return false;
  }
}

function complete(path: string, manifest: Manifest): void {
  const { mode } = lstatSync(path);
  writeWhole(path, completed(readFileSync(path, 'utf8'), manifest));
  chmodSync(path, mode);
}

export const initOptions = optionTable<InitOptions>()({
  folder: flag('[dir]', 'its folder', {
    schema: z.string().min(1).default('.'),
    shownDefault: 'this one',
    isPath: true,
  }),
});

function writeStarter(given: InitOptions): InitResult {
  const { folder } = validate(schemaOf(initOptions), given);
  const exists = (name: string): boolean =>
    inFolder(folder, () => lstatSync(join(folder, name), { throwIfNoEntry: false })) !== undefined;
  const manifestPath = join(folder, 'package.json');
  const theirs = exists('package.json') ? readManifest(manifestPath) : undefined;
  const completes = theirs !== undefined && isFromNpmInit(theirs) && isEditable(manifestPath);

  const files: Record<string, string | Buffer> = {
    ...STARTER_FILES,
    'package.json': starterManifest(folder),
  };
  if (!theirs || !dependsOn(theirs, 'chainmarket')) files[ARCHIVE] = exists(ARCHIVE) ? '' : packSelf();
  const missing = Object.keys(files).filter((name) => !exists(name));
  inFolder(folder, () => {
    mkdirSync(folder, { recursive: true });
    for (const name of missing) writeNew(join(folder, name), files[name]);
  });
  if (completes) complete(manifestPath, theirs);
  const written = completes ? [...missing, 'package.json'] : missing;
  const kept = Object.keys(files).filter((name) => !written.includes(name));

  const next = [
    ...(resolve(folder) === process.cwd() ? [] : [shellCommand(['cd', folder.replace(/^-/, './-')])]),
    ...(theirs && !completes ? additions(theirs) : []),
    'npm install',
    ...Object.values(scriptNames(theirs ?? {})).map((name) =>
      name === 'test' ? 'npm test' : `npm run ${name}`,
    ),
  ];
  return {
    format: 1,
    command: 'init',
    notices: [],
    provenance: { version: VERSION, build: BUILD, files: {} },
    config: { folder },
    written,
    kept,
    next,
  };
}

/**
 * Writes a starter project: an agent, a matching rule, a test, and scripts that check and enter them. It depends
 * on an archive of this copy of chainmarket, which is put beside it. A package.json that has no script but that of
 * `npm init` gets the starter's scripts and dependencies added. Every other existing file stays as it is.
 */
export function init(options: InitOptions = {}): Promise<InitResult> {
  return Promise.resolve(options).then(writeStarter);
}
