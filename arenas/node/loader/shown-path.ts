import { isAbsolute, relative, sep } from 'node:path';

/** A path as messages give it: from the current folder, so that it reads the same in every copy of a project. */
export function shownPath(path: string): string {
  const shown = relative(process.cwd(), path).replaceAll(sep, '/');
  return shown.startsWith('../') || isAbsolute(shown) ? shown : `./${shown}`;
}
