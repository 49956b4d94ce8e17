import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);

export const { version: VERSION } = require('chainmarket/package.json') as { version: string };

const BUILT_ARENAS = new URL('dist/arenas/', pathToFileURL(require.resolve('chainmarket/package.json')));

/** Where another process or thread finds a module, such as `node/pool/child`. */
export function moduleUrl(name: string): URL {
  return new URL(`${name}.js`, BUILT_ARENAS);
}

function codeFiles(folder: URL): URL[] {
  return readdirSync(folder, { withFileTypes: true })
    .sort((one, other) => (one.name < other.name ? -1 : 1))
    .flatMap((entry) => {
      // The pages are megabytes long, and decide no figure here.
      if (entry.name === 'pages') return [];
      if (entry.isDirectory()) return codeFiles(new URL(`${entry.name}/`, folder));
      return entry.name.endsWith('.js') ? [new URL(entry.name, folder)] : [];
    });
}

function hashOfCode(): string {
  const hash = createHash('sha256');
  for (const file of codeFiles(new URL('..', BUILT_ARENAS))) hash.update(readFileSync(file));
  return hash.digest('hex').slice(0, 16);
}

/** A hash of the installed code, as it was when this process loaded it. */
export const BUILD = hashOfCode();

/** One copy of chainmarket. Journals of 0.1.0 name no build. */
export interface Release {
  readonly version: string;
  readonly build?: string;
}

export const releaseName = ({ version, build }: Release): string =>
  build ? `${version} (build ${build})` : version;
