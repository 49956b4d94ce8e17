import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Version 0.1.0. */
const COMMIT = 'ff859fa';

function build(folder) {
  const draft = `${folder}.partial`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  const repository = new URL('../../', import.meta.url);
  const archive = execFileSync('git', ['archive', COMMIT], { cwd: repository, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: draft, input: archive });
  execFileSync('npm', ['ci'], { cwd: draft, stdio: 'pipe' });
  renameSync(draft, folder);
}

/** The command line of the first release. It is built once, from this repository's history. */
export function releasedBin() {
  const folder = join(homedir(), '.cache', `chainmarket-${COMMIT}`);
  if (!existsSync(folder)) build(folder);
  return join(folder, 'dist/arenas/cli/main.js');
}
