import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '../../../engine/index.js';
import { reasonOf } from '../files/error-reason.js';

export interface Manifest {
  readonly version?: string;
  readonly files?: readonly string[];
  readonly scripts?: Readonly<Record<string, string>>;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
}

const require = createRequire(import.meta.url);

export const ownManifest = require('chainmarket/package.json') as Required<Manifest>;

export const ARCHIVE = `chainmarket-${ownManifest.version}.tgz`;

/**
 * This very copy of the package, as `npm pack` makes it. A starter that holds it installs anywhere, however
 * the package came here, and goes on giving the same numbers.
 */
export function packSelf(): Buffer {
  const root = dirname(require.resolve('chainmarket/package.json'));
  let stage: string | undefined;
  try {
    stage = mkdtempSync(join(tmpdir(), 'chainmarket-pack-'));
    const names = [...ownManifest.files.filter((name) => !name.startsWith('!')), 'LICENSE', 'README.md'];
    for (const name of names.filter((name) => existsSync(join(root, name)))) {
      cpSync(join(root, name), join(stage, name), { recursive: true, dereference: true });
    }
    // An installed copy has no sources to build, and npm 10 runs `prepare` even with --ignore-scripts.
    writeFileSync(
      join(stage, 'package.json'),
      JSON.stringify({ ...ownManifest, scripts: undefined }, null, 2),
    );
    const { status, stderr, error } = spawnSync('npm', ['pack', '--loglevel=error', '--pack-destination=.'], {
      cwd: stage,
      encoding: 'utf8',
      shell: process.platform === 'win32',
    });
    if (status !== 0) {
      const reason = error?.message ?? stderr.trim();
      throw new InputError(`init needs a working npm on the PATH, and "npm pack" failed: ${reason}`);
    }
    return readFileSync(join(stage, ARCHIVE));
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError(`Cannot write in ${tmpdir()}, where init packs chainmarket: ${reasonOf(cause)}.`, {
      cause,
    });
  } finally {
    if (stage) rmSync(stage, { recursive: true, force: true });
  }
}
