import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);

export const { version: VERSION } = require('chainmarket/package.json') as { version: string };

const BUILT_ARENAS = new URL('dist/arenas/', pathToFileURL(require.resolve('chainmarket/package.json')));

/** Where another process or thread finds a module, such as `tournament/lineup-trial`. */
export function moduleUrl(name: string): URL {
  return new URL(`${name}.js`, BUILT_ARENAS);
}
