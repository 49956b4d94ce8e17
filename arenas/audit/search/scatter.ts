const GOLDEN = (Math.sqrt(5) - 1) / 2;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** Each index below `count` once, in an order such that a search that stops early has looked everywhere. */
export function* scatter(count: number): Generator<number> {
  let stride = Math.ceil(GOLDEN * count);
  while (gcd(stride, count) > 1) stride++;
  for (let step = 0, index = 0; step < count; step++, index = (index + stride) % count) yield index;
}
