import { replace, type Platform } from '../../engine/internal.js';

const TIMERS = ['setTimeout', 'setInterval', 'queueMicrotask', 'requestAnimationFrame'];

/** Notices promises and timers without Node's hooks. `then` and `await` both look up a promise's constructor. */
export const watchDeferrals: Platform['watchDeferrals'] = (report) => {
  const timer: Parameters<typeof replace>[2] = {
    apply(start, _, args: unknown[]) {
      report('promise or timer');
      return start(...args);
    },
  };
  let restorers: (() => void)[] = [];
  return {
    enable() {
      const original = Object.getOwnPropertyDescriptor(Promise.prototype, 'constructor')!;
      function get(): unknown {
        report('promise or timer');
        return original.get ? original.get() : original.value;
      }
      Reflect.defineProperty(Promise.prototype, 'constructor', { get });
      restorers = TIMERS.map((name) => replace(globalThis, name, timer));
      restorers.push(() => void Reflect.defineProperty(Promise.prototype, 'constructor', original));
    },
    disable: () => restorers.forEach((restore) => restore()),
  };
};
