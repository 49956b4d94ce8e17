// For installs.sh: follows the tutorial to the letter, with the real npm. Its arguments are the way to install,
// which is the label of a block in the tutorial, and a folder that holds the reader's `chainmarket` folder.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brokenLinks, follow } from './manual.js';

const [way, parent] = process.argv.slice(2);
let cwd = parent;

follow('docs/tutorial.md', {
  save: (name, code) => writeFileSync(join(cwd, name), code),
  run(command, label = way) {
    if (label !== way) return '';
    console.log(`$ ${command}`);
    if (command.startsWith('cd ')) {
      cwd = join(cwd, command.slice(3));
      return '';
    }
    return execFileSync('sh', ['-ec', command.replace('/path/to', parent)], {
      cwd,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    });
  },
});
assert.deepEqual(brokenLinks(join(cwd, 'node_modules/chainmarket')), []);
