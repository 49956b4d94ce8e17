import { readdirSync, readFileSync } from 'node:fs';

/** Each folder, with the declaration files that are wanted from it. */
const FOLDERS = {
  dist: /^(sdk|engine|agents)\/.*\.d\.ts$/,
  'node_modules/rxjs/dist/types': /\.d\.ts$/,
  'node_modules/zod': /^(index|v4\/(classic|core|locales)\/[^/]*)\.d\.ts$/,
  'node_modules/typescript/lib': /^lib\.(es5|es201\d|es202[0-3]|decorators|webworker)\b(?!.*full).*\.d\.ts$/,
};

/** The types that the playground's editor knows, by path. */
export const declarations = () =>
  Object.fromEntries(
    Object.entries(FOLDERS).flatMap(([folder, wanted]) =>
      readdirSync(folder, { recursive: true })
        .map((path) => path.replaceAll('\\', '/'))
        .filter((path) => wanted.test(path))
        .sort()
        .map((path) => [`${folder}/${path}`, readFileSync(`${folder}/${path}`, 'utf8')]),
    ),
  );
