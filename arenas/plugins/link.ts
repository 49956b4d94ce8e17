import { closest } from 'fastest-levenshtein';
import { BadPluginFile } from './bad-file.js';

export type Exports = Readonly<Record<string, unknown>>;

/** How a bundle names a package: this, then a number. */
export const LINK = 'chainmarket-link:';

const entries: Readonly<Record<string, () => Promise<Exports>>> = {
  chainmarket: () => import('../index.js'),
  'chainmarket/sdk': () => import('../../sdk/index.js'),
  'chainmarket/engine': () => import('../../engine/index.js'),
  'chainmarket/agents': () => import('../../agents/index.js'),
  'chainmarket/testing': () => import('../testing/index.js'),
};

export const providedNames = Object.keys(entries);

/** These come from our own install, so a plugin needs none. */
export const isProvided = (name: string): boolean =>
  Object.hasOwn(entries, name) || /^(rxjs|zod)(\/|$)/.test(name);

export async function importPackage(name: string, file: string): Promise<Exports> {
  try {
    return await (Object.hasOwn(entries, name) ? entries[name]() : (import(name) as Promise<Exports>));
  } catch (cause) {
    const reason = isProvided(name) ? 'There is no such module' : String(cause);
    throw new BadPluginFile(`Cannot load ${file}: it imports "${name}". ${reason}.`, { cause });
  }
}

const IMPORT = new RegExp(`^import (?:([^;]*?) from )?"${LINK}(\\d+)"[^;]*;$`, 'gm');

/** The pairs of exported and local name in an import's clause. A namespace is exported as `*`. */
function bindingsOf(clause: string): string[][] {
  const [whole, named = ''] = clause.split(/[{}]/);
  const listed = (text: string): string[][] =>
    text.split(',').flatMap((part) => (part.trim() ? [part.trim().split(' as ')] : []));
  return [
    ...listed(whole).map(([name, local]) => (local ? [name, local] : ['default', name])),
    ...listed(named).map(([name, local = name]) => [name, local]),
  ];
}

/**
 * Turns a bundle's imports into constants taken from `__imported`, line for line. That makes it the body of a
 * function, which can run many times and be collected: Node keeps every module for ever.
 */
export function link(
  code: string,
  packages: readonly { name: string; exports: Exports }[],
  file: string,
): { body: string; imported: unknown[] } {
  const imported: unknown[] = [];
  const body = code.replace(IMPORT, (statement, clause: string | undefined, number: string) => {
    const { name: from, exports } = packages[Number(number)];
    const constants = bindingsOf(clause ?? '').map(([name, local]) => {
      // Node cannot see every name that a CommonJS package exports.
      const holder = [exports, Object(exports.default) as Exports].find((candidate) => name in candidate);
      if (!holder && name !== '*') {
        throw new BadPluginFile(
          `Cannot load ${file}: "${from}" does not export ${name}. ` +
            `Did you mean ${closest(name, Object.keys(exports))}?`,
        );
      }
      return `const ${local} = __imported[${imported.push(holder ? holder[name] : exports) - 1}];`;
    });
    return constants.join(' ') + statement.replace(/[^\n]/g, '');
  });
  return { body, imported };
}
