import { isAbsolute, resolve } from 'node:path';
import type { Options, OptionTable } from '../../core/option-table.js';
import { fileOf } from '../../core/plugins/load.js';
import { PLUGIN_OPTIONS } from '../../core/provenance.js';
import { namesFolder } from '../loader/folders.js';
import { shownPath } from '../loader/shown-path.js';

const FOLDER_OPTIONS = ['agents', 'opponents', 'plugins'];

/** The same options, with paths that were relative to `folder` made relative to the current one. */
export function pathsFrom(folder: string, options: Options, table: OptionTable): Options {
  if (resolve(folder) === process.cwd()) return options;
  const moved = (path: string): string =>
    isAbsolute(path) || !path ? path : shownPath(resolve(folder, path));
  function movedSpec(option: string, spec: unknown): unknown {
    if (typeof spec !== 'string') return spec;
    const isFolder = FOLDER_OPTIONS.includes(option) && namesFolder(spec, resolve(folder, spec));
    const path = fileOf(spec) ?? (isFolder ? spec : null);
    return path === null ? spec : spec.replace(path, () => moved(path));
  }
  function movedValue(name: string, value: unknown): unknown {
    if (PLUGIN_OPTIONS.includes(name))
      return Array.isArray(value) ? value.map((spec) => movedSpec(name, spec)) : movedSpec(name, value);
    if (name === 'fileHashes')
      return Object.fromEntries(Object.entries(value as Options).map(([path, hash]) => [moved(path), hash]));
    return table[name]?.isPath && typeof value === 'string' ? moved(value) : value;
  }
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, movedValue(name, value)]));
}
