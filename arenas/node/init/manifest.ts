import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { shellCommand } from '../../common/summary/format.js';
import { ARCHIVE, ownManifest, type Manifest } from './own-package.js';
import { STARTER_SCRIPTS } from './starter-files.js';

const { rxjs, zod } = ownManifest.dependencies;
const { typescript, vitest } = ownManifest.devDependencies;
const DEPENDENCIES = { chainmarket: `file:${ARCHIVE}`, rxjs, zod };
const DEV_DEPENDENCIES = { typescript, vitest };

const texts = z.record(z.string(), z.string()).optional();
const manifestSchema = z.object({ scripts: texts, dependencies: texts, devDependencies: texts });

export function starterManifest(folder: string): string {
  const words =
    basename(resolve(folder))
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  const name = words.join('-');
  const manifest = {
    // Under the package's own name, its imports would lead back to the starter.
    name: name === '' || name === 'chainmarket' ? 'my-market' : name,
    private: true,
    type: 'module',
    scripts: STARTER_SCRIPTS,
    dependencies: DEPENDENCIES,
    devDependencies: DEV_DEPENDENCIES,
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

export function readManifest(path: string): Manifest {
  try {
    return manifestSchema.parse(JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')));
  } catch (error) {
    const reason = error instanceof z.ZodError ? 'it is not a package.json' : (error as Error).message;
    throw new InputError(`Cannot read ${path}: ${reason}. Mend it, or give init another folder.`);
  }
}

export const dependsOn = ({ dependencies, devDependencies }: Manifest, name: string): boolean =>
  Object.hasOwn({ ...dependencies, ...devDependencies }, name);

/** What each of the starter's scripts should be called here: no script of the user's is to be replaced. */
export function scriptNames({ scripts = {} }: Manifest): Record<string, string> {
  return Object.fromEntries(
    Object.entries(STARTER_SCRIPTS).map(([name, command]) => {
      const own = scripts[name];
      const isFree = own === undefined || own === command || own.includes('no test specified');
      return [name, isFree ? name : `${name}:market`];
    }),
  );
}

/** The commands that add to the user's own package.json whatever the starter needs and it lacks. */
export function additions(manifest: Manifest): string[] {
  const lacking = (field: string, packages: Record<string, string>): string[] =>
    Object.entries(packages).flatMap(([name, range]) =>
      dependsOn(manifest, name) ? [] : [`${field}.${name}=${range}`],
    );
  const scripts = Object.entries(scriptNames(manifest)).flatMap(([name, here]) =>
    manifest.scripts?.[here] === STARTER_SCRIPTS[name] ? [] : [[`scripts.${here}=${STARTER_SCRIPTS[name]}`]],
  );
  return [lacking('dependencies', DEPENDENCIES), lacking('devDependencies', DEV_DEPENDENCIES), ...scripts]
    .filter((settings) => settings.length > 0)
    .map((settings) => shellCommand(['npm', 'pkg', 'set', ...settings]));
}
