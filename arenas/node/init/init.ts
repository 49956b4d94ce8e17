import { lstatSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { validate } from '../../../engine/validate.js';
import { shellCommand } from '../../common/summary/format.js';
import type { ResultHeader } from '../../common/output.js';
import { reasonOf } from '../files/whole-file.js';
import { BUILD, VERSION } from '../installation.js';
import { additions, dependsOn, readManifest, scriptNames, starterManifest } from './manifest.js';
import { ARCHIVE, packSelf } from './own-package.js';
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
  /** The files that it wrote. */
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

/** A file that was cut short would be kept by the next `init`, so none is left behind. */
function writeNew(path: string, content: string | Buffer): void {
  try {
    writeFileSync(path, content, { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') rmSync(path, { force: true });
    throw error;
  }
}

export const initOptionsSchema = z.object({ folder: z.string().min(1).default('.') });

function writeStarter(given: InitOptions): InitResult {
  const { folder } = validate(initOptionsSchema, given);
  const exists = (name: string): boolean =>
    inFolder(folder, () => lstatSync(join(folder, name), { throwIfNoEntry: false })) !== undefined;
  const theirs = exists('package.json') ? readManifest(join(folder, 'package.json')) : undefined;

  const files: Record<string, string | Buffer> = {
    ...STARTER_FILES,
    'package.json': starterManifest(folder),
  };
  if (!theirs || !dependsOn(theirs, 'chainmarket')) files[ARCHIVE] = exists(ARCHIVE) ? '' : packSelf();
  const kept = Object.keys(files).filter(exists);
  const written = Object.keys(files).filter((name) => !kept.includes(name));
  inFolder(folder, () => {
    mkdirSync(folder, { recursive: true });
    for (const name of written) writeNew(join(folder, name), files[name]);
  });

  const next = [
    ...(resolve(folder) === process.cwd() ? [] : [shellCommand(['cd', folder.replace(/^-/, './-')])]),
    ...(theirs ? additions(theirs) : []),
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
 * on an archive of this copy of chainmarket, which is put beside it. No file is overwritten.
 */
export function init(options: InitOptions = {}): Promise<InitResult> {
  return Promise.resolve(options).then(writeStarter);
}
