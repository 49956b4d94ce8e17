import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { closest } from 'fastest-levenshtein';
import { InputError } from '../../../engine/index.js';
import { BadPluginFile } from '../../core/plugins/find.js';
import { isProgram, SOURCE_FILE } from '../programs/program-file.js';

/** The real path of a plugin's file. */
export function locateFile(file: string): string {
  if (!existsSync(file)) {
    const folder = dirname(file);
    const isFolder = existsSync(folder) && statSync(folder).isDirectory();
    const names = isFolder
      ? readdirSync(folder).filter((name) => SOURCE_FILE.test(name) || name.endsWith('.py'))
      : [];
    const fix =
      names.length > 0
        ? `Did you mean ${folder}/${closest(basename(file), names)}?`
        : 'Give its path from the current folder.';
    throw new InputError(`There is no file ${file}. ${fix}`);
  }
  if (statSync(file).isDirectory())
    throw new InputError(
      `${file} is a folder, and no single file in it is clearly the plugin. Name the file, or for an entrant's subfolder, keep one .ts or .js file that exports an agent by default, or one program, or call it agent.ts or agent.py.`,
    );
  if (!SOURCE_FILE.test(file) && !isProgram(file)) {
    throw new BadPluginFile(
      `${file} is not a plugin. Give a .ts or .js file. An agent may also be a .py file, or an executable: a script needs a #! line, and chmod +x.`,
    );
  }
  return realpathSync(file);
}
