import * as rxjs from 'rxjs';
import * as operators from 'rxjs/operators';
import * as zod from 'zod';
import * as agents from '../../../../agents/index.js';
import * as engine from '../../../../engine/index.js';
import * as sdk from '../../../../sdk/index.js';

const PACKAGES = new Map<string, object>([
  ['chainmarket/sdk', sdk],
  ['chainmarket/engine', engine],
  ['chainmarket/agents', agents],
  ['rxjs', rxjs],
  ['rxjs/operators', operators],
  ['zod', zod],
]);

/** What an import in the editor's file gives. As in a real module, a name that is not exported is an error. */
export function importPackage(name: string): object {
  const exports = PACKAGES.get(name);
  if (!exports) {
    throw new Error(`it imports "${name}". The playground has only ${[...PACKAGES.keys()].join(', ')}.`);
  }
  return new Proxy(exports, {
    get(_, key): unknown {
      if (key === '__esModule') return true;
      if (key in exports || typeof key === 'symbol' || key === 'then') return Reflect.get(exports, key);
      throw new Error(`"${name}" has no export named ${key}.`);
    },
  });
}
