/** The powers of ten that a double holds exactly. */
const SCALES = Array.from({ length: 23 }, (_, places) => Number(`1e${places}`));
/** The share of a price that sums and logarithms may lose. It is not round, so that no moving average lands on it. */
const LONG_ERROR = 9.7e-13;
/** Decimals of 12 digits lie so close together that only a few operations' error can be told from a real gap. */
const SHORT_ERROR = 1e-15;

/** The nearest decimal with so many significant digits. `toPrecision` alone would cost more than an order does. */
function toDigits(amount: number, magnitude: number, digits: number): number {
  const places = digits - 1 - magnitude;
  if (!(places >= 0 && places < SCALES.length)) return Number(amount.toPrecision(digits));
  return Math.round(amount * SCALES[places]) / SCALES[places];
}

/**
 * Takes the floating-point error out of a computed price, so that it ties with the same orders in any unit of
 * money: (0.1 + 0.2) / 2 becomes 0.15. A price that is not that near a decimal of up to 12 digits stays as it is.
 * Call it on a price that your own code compares with an order's value.
 */
export function roundPrice(price: number): number {
  // An engine's log10 can be one off only beside a power of ten, which is then the answer either way.
  const magnitude = Math.floor(Math.log10(price));
  const short = toDigits(price, magnitude, 9);
  if (Math.abs(short - price) <= LONG_ERROR * price) return short;
  const long = toDigits(price, magnitude, 12);
  return Math.abs(long - price) <= SHORT_ERROR * price ? long : price;
}
