// The bundled command has rxjs inside it. The engine can supervise only that copy's streams, so plugins must get it too.
import Module, { createRequire } from 'node:module';
import * as rxjs from 'rxjs';
import * as config from 'rxjs/internal/config';
import * as observable from 'rxjs/internal/Observable';
import * as timeoutProvider from 'rxjs/internal/scheduler/timeoutProvider';
import * as subject from 'rxjs/internal/Subject';
import * as subscriber from 'rxjs/internal/Subscriber';
import * as subscription from 'rxjs/internal/Subscription';
import * as operators from 'rxjs/operators';

/** The usual entry points, and the files that hold state or a base class. Any other file builds on these. */
const MODULES = {
  rxjs,
  'rxjs/operators': operators,
  'rxjs/internal/config': config,
  'rxjs/internal/Observable': observable,
  'rxjs/internal/scheduler/timeoutProvider': timeoutProvider,
  'rxjs/internal/Subject': subject,
  'rxjs/internal/Subscriber': subscriber,
  'rxjs/internal/Subscription': subscription,
};

/** Puts our copy in Node's cache, where `import` and `require` find it, even in a package that a plugin imports. */
export function shareRxjs(): void {
  const { cache, resolve } = createRequire(import.meta.url);
  for (const [name, namespace] of Object.entries(MODULES)) {
    const filename = resolve(name);
    const exports = Object.defineProperty({ ...namespace }, '__esModule', { value: true });
    cache[filename] ??= Object.assign(new Module(filename), { filename, exports, loaded: true });
  }
}
