import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { applyEdits, modify } from 'jsonc-parser';
import { z } from 'zod';
import { InputError } from '../../../engine/index.js';
import { shellCommand } from '../../core/shell-command.js';
import { ARCHIVE, ownManifest, type Manifest } from './own-package.js';
import { STARTER_SCRIPTS } from './starter-files.js';

const { rxjs, zod } = ownManifest.dependencies;
const { typescript, vitest } = ownManifest.devDependencies;
const DEPENDENCIES = { chainmarket: `file:${ARCHIVE}`, rxjs, zod };
const DEV_DEPENDENCIES = { typescript, vitest };
const PLACEHOLDER_TEST = 'echo "Error: no test specified" && exit 1';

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
    throw new InputError(`Cannot read ${path}: ${reason}. Fix it, or give init another folder.`);
  }
}

export const dependsOn = ({ dependencies, devDependencies }: Manifest, name: string): boolean =>
  Object.hasOwn({ ...dependencies, ...devDependencies }, name);

/** What each of the starter's scripts should be called here: no script of the user's is to be replaced. */
export function scriptNames({ scripts = {} }: Manifest): Record<string, string> {
  return Object.fromEntries(
    Object.entries(STARTER_SCRIPTS).map(([name, command]) => {
      const own = scripts[name];
      const isFree = own === undefined || own === command || own === PLACEHOLDER_TEST;
      return [name, isFree ? name : `${name}:market`];
    }),
  );
}

/** What the starter needs and the user's own package.json lacks, by field. */
function lackedBy(manifest: Manifest): Record<string, [name: string, setting: string][]> {
  const packages = (needed: Record<string, string>): [string, string][] =>
    Object.entries(needed).filter(([name]) => !dependsOn(manifest, name));
  return {
    dependencies: packages(DEPENDENCIES),
    devDependencies: packages(DEV_DEPENDENCIES),
    scripts: Object.entries(scriptNames(manifest))
      .map(([name, here]): [string, string] => [here, STARTER_SCRIPTS[name]])
      .filter(([here, command]) => manifest.scripts?.[here] !== command),
  };
}

/** The commands that add what the starter needs to a package.json that `init` leaves alone. */
export function additions(manifest: Manifest): string[] {
  return Object.entries(lackedBy(manifest))
    .flatMap(([field, entries]) => {
      const settings = entries.map(([name, setting]) => `${field}.${name}=${setting}`);
      return field === 'scripts' ? settings.map((setting) => [setting]) : [settings];
    })
    .filter((settings) => settings.length > 0)
    .map((settings) => shellCommand(['npm', 'pkg', 'set', ...settings]));
}

/** Whether its only script is still the one that `npm init` writes. */
export const isFromNpmInit = ({ scripts = {} }: Manifest): boolean =>
  Object.keys(scripts).length === 1 && scripts.test === PLACEHOLDER_TEST;

/** The text of a package.json, with what the starter needs. It is edited, so that all else stays as written. */
export function completed(text: string, manifest: Manifest): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: indent[0] === ' ', tabSize: indent.length };
  for (const [field, entries] of Object.entries(lackedBy(manifest))) {
    for (const [name, setting] of entries) {
      text = applyEdits(text, modify(text, [field, name], setting, { formattingOptions }));
    }
  }
  return text;
}
