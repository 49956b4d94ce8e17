import type { TraderColumns } from './columns.js';

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
/** Which half of a double holds its sign and exponent on this machine. */
const HIGH_WORD = new Uint32Array(Float64Array.of(1).buffer)[0] === 0 ? 1 : 0;

/** Traders' indexes by falling value. At equal values sellers come first. */
export function byFallingValue({ values, buys }: TraderColumns): Int32Array {
  const count = values.length;
  const compare = (a: number, b: number): number => values[b] - values[a] || buys[a] - buys[b] || a - b;
  let order = new Int32Array(count);
  for (let index = 0; index < count; index++) order[index] = index;
  if (count < DIGITS) return order.sort(compare);

  // Non-negative doubles sort as their bits do. A radix sort on the high word leaves only short runs to compare.
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * count);
  let keys = new Int32Array(count);
  for (let index = 0; index < count; index++) keys[index] = ~words[2 * index + HIGH_WORD] & 0x7fffffff;
  let nextOrder = new Int32Array(count);
  let nextKeys = new Int32Array(count);
  for (let shift = 0; shift < 31; shift += DIGIT_BITS) {
    const starts = new Int32Array(DIGITS + 1);
    for (let at = 0; at < count; at++) starts[((keys[at] >>> shift) & (DIGITS - 1)) + 1]++;
    for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
    for (let at = 0; at < count; at++) {
      const to = starts[(keys[at] >>> shift) & (DIGITS - 1)]++;
      nextOrder[to] = order[at];
      nextKeys[to] = keys[at];
    }
    [order, nextOrder, keys, nextKeys] = [nextOrder, order, nextKeys, keys];
  }
  for (let from = 0, to = 1; to <= count; to++) {
    if (to < count && keys[to] === keys[from]) continue;
    if (to - from > 2) order.subarray(from, to).sort(compare);
    else if (to - from === 2 && compare(order[from], order[from + 1]) > 0) {
      [order[from], order[from + 1]] = [order[from + 1], order[from]];
    }
    from = to;
  }
  return order;
}
