import { setFlagsFromString } from 'node:v8';

/**
 * If a major collection is under way as a market opens, V8 can conclude that a period's objects are long-lived.
 * Every later market then takes about three times as long. Only for processes that are ours.
 */
export function stopPretenuring(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
}

/** Left to itself, V8 lets garbage grow to four times the live heap, and a long run holds more than a short one. */
export function limitGarbage(): void {
  setFlagsFromString('--heap-growing-percent=100');
}
