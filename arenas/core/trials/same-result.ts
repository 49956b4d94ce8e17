/** Versions of Node have differed in the last digits of a power. A fault is far larger. */
const ROUNDING = 1e-9;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** Whether a trial gave the same result again, up to rounding. Fields that the first lacks are newer, and ignored. */
export function isSameResult(first: unknown, again: unknown): boolean {
  if (typeof first === 'number' && typeof again === 'number') {
    // A difference of two amounts that should be 0 has no size to be relative to.
    return Math.abs(first - again) <= ROUNDING * Math.max(Math.abs(first), Math.abs(again), 1e-3);
  }
  if (!isRecord(first) || !isRecord(again)) return first === again;
  if (Array.isArray(first) && first.length !== again.length) return false;
  // A release may reword its message for a fault.
  return Object.keys(first).every((key) => key === 'firstFault' || isSameResult(first[key], again[key]));
}
