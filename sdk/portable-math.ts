// The methods and coefficients are those of Sun's fdlibm, which is what Node 20 computes.
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const [E1, E2, E3, E4, E5] = [
  0.16666666666666602, -0.0027777777777015593, 6.613756321437934e-5, -1.6533902205465252e-6,
  4.1381367970572385e-8,
];
const [L1, L2, L3, L4, L5, L6, L7] = [
  0.6666666666666735, 0.3999999999940942, 0.2857142874366239, 0.22222198432149784, 0.1818357216161805,
  0.15313837699209373, 0.14798198605116586,
];
const LEAST_NORMAL = 2.2250738585072014e-308;

const bits = new DataView(new ArrayBuffer(8));

function highWord(x: number): number {
  bits.setFloat64(0, x);
  return bits.getInt32(0);
}

function twoTo(exponent: number): number {
  bits.setInt32(0, (1023 + exponent) << 20);
  bits.setInt32(4, 0);
  return bits.getFloat64(0);
}

function exp(x: number): number {
  if (!(Math.abs(x) < 746)) return x < 0 ? 0 : x * Infinity;
  if (x === 1) return Math.E;
  const size = highWord(Math.abs(x));
  if (size < 0x3e300000) return 1 + x;
  // x is k ln 2 + r, with r as small as can be.
  const sign = Math.sign(x);
  const k = size <= 0x3fd62e42 ? 0 : size < 0x3ff0a2b2 ? sign : Math.trunc(Math.LOG2E * x + sign / 2);
  const high = x - k * LN2_HIGH;
  const low = k * LN2_LOW;
  const r = high - low;
  const square = r * r;
  const c = r - square * (E1 + square * (E2 + square * (E3 + square * (E4 + square * E5))));
  const scaled = 1 - (low - (r * c) / (2 - c) - high);
  // 2 to the k may itself be out of range.
  return k === 0 ? scaled : scaled * twoTo(k >> 1) * twoTo(k - (k >> 1));
}

function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return x === 0 ? -Infinity : x > 0 ? x : NaN;
  const lift = x < LEAST_NORMAL ? 54 : 0;
  const word = highWord(lift === 0 ? x : x * twoTo(lift));
  // x is 2 to the k, times 1 + f, which lies within a factor of √2 of 1.
  const fraction = word & 0xfffff;
  const halve = (fraction + 0x95f64) & 0x100000;
  const k = (word >> 20) - 1023 - lift + (halve >> 20);
  bits.setInt32(0, fraction | (halve ^ 0x3ff00000));
  const f = bits.getFloat64(0) - 1;
  if (((fraction + 2) & 0xfffff) < 3) return k * LN2_HIGH - (f * f * (0.5 - (1 / 3) * f) - k * LN2_LOW - f);
  const s = f / (2 + f);
  const z = s * s;
  const w = z * z;
  const rest = z * (L1 + w * (L3 + w * (L5 + w * L7))) + w * (L2 + w * (L4 + w * L6));
  if (((fraction - 0x6147a) | (0x6b851 - fraction)) <= 0)
    return k * LN2_HIGH - (s * (f - rest) - k * LN2_LOW - f);
  const halfSquare = 0.5 * f * f;
  return k * LN2_HIGH - (halfSquare - (s * (halfSquare + rest) + k * LN2_LOW) - f);
}

/** Functions whose every digit is the same in each version of Node and each browser, as those of `Math` and `**` are not. */
export const portableMath: {
  /** As `Math.exp`. */
  readonly exp: (x: number) => number;
  /** As `Math.log`. */
  readonly log: (x: number) => number;
} = Object.freeze({ exp, log });
