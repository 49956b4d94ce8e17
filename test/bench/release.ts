import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Version 0.1.0. */
const COMMIT = 'ff859fa';

const root = fileURLToPath(new URL('../../', import.meta.url));

/** The command line of the first release, which is built from this repository's history the first time. */
export function releasedBin() {
  const folder = `${root}node_modules/.cache/chainmarket-${COMMIT}`;
  const bin = `${folder}/dist/arenas/cli/main.js`;
  if (existsSync(bin)) return bin;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync('git', ['archive', COMMIT], { cwd: root, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  execFileSync('npm', ['ci'], { cwd: folder, stdio: ['ignore', 2, 2] });
  return bin;
}
