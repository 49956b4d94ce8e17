import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);

export const { version: VERSION } = require('chainmarket/package.json') as { version: string };

const ARENAS = new URL('..', import.meta.url).href;
const BUILT_ARENAS = new URL('dist/arenas/', pathToFileURL(require.resolve('chainmarket/package.json')));

/** What one of our modules is called in every install, such as `tournament/lineup-trial`. Others keep their URL. */
export function moduleName(url: string): string {
  return url.startsWith(ARENAS) ? url.slice(ARENAS.length).replace(/\.[jt]s$/, '') : url;
}

/** Where another process or thread finds a module. */
export function moduleUrl(name: string): URL {
  return URL.canParse(name) ? new URL(name) : new URL(`${name}.js`, BUILT_ARENAS);
}
