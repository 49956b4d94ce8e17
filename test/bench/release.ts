import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { alternate, bin, wholeProcess } from './measure.js';

/** Version 0.2.0. */
const COMMIT = 'cec276b';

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

/** The release's command. It is built once, from this repository's history, unless RELEASE_FOLDER holds a build. */
function releasedBin() {
  const folder = process.env.RELEASE_FOLDER ?? join(homedir(), '.cache', `chainmarket-${COMMIT}`);
  if (!process.env.RELEASE_FOLDER && !existsSync(folder)) build(folder);
  return join(folder, 'dist/arenas/node/cli/main.js');
}

const UNITS = { cpu: ['CPU time', 's'], megabytes: ['memory', 'MB'] };

/** A whole command's CPU time or memory, as a share of the release's. `released` is another command to compare with. */
export const againstRelease = (
  name,
  words,
  { atMost = 1, rounds = 3, figure = 'cpu', released = words } = {},
) => ({
  name: `${name}, ${UNITS[figure][0]} against ${COMMIT}`,
  atMost,
  async measure() {
    const contenders = [
      [bin, ...words],
      [releasedBin(), ...released],
    ].map((command) => () => wholeProcess(command)[figure]);
    const both = await alternate(contenders, rounds, 0);
    return [
      both[0] / both[1],
      both.map((one) => `${one.toPrecision(3)} ${UNITS[figure][1]}`).join(' against '),
    ];
  },
});
