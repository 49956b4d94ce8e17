import { LIMITS } from '../../../engine/index.js';
import { priorOf } from '../../../engine/internal.js';
import { exponentOf, powerOfTen } from '../../core/decimal.js';
import { withClaim } from '../../core/lies/lie.js';
import { senderOf, withClaims, type Counterexample } from './counterexample.js';
import type { Shrinker } from './shrinker.js';

/** A market of more traders than this has its numbers rounded only all at once. */
const FEW = 40;
const MOST_DIGITS = 12;

const valuesOf = ({ traders, lie }: Counterexample): number[] => [
  ...traders.map(({ value }) => value),
  ...lie.map(({ claim }) => claim.value),
];

const amountsOf = (example: Counterexample): number[] => {
  const { typical, min, max } = example.prior;
  return [...valuesOf(example), typical, min, max];
};

const distinct = (numbers: readonly number[]): number[] => [...new Set(numbers)].sort((a, b) => a - b);

/** How far a number is from round: its significant digits, plus some for a fraction or a size far from 10. */
function roughness(number: number): number {
  if (Number.isInteger(number) && number <= 20) return 0;
  const [digits, exponent] = number.toExponential().replace('.', '').split('e');
  return digits.length + (Number.isInteger(number) ? 0 : 1) + Math.abs(Number(exponent) - 1);
}

const totalRoughness = (example: Counterexample): number =>
  amountsOf(example).reduce((sum, number) => sum + roughness(number), 0);

const toDigits = (number: number, digits: number): number => Number(number.toPrecision(digits));

/** Keeps a change only if it is rounder, and makes no tie between traders that a lottery would have to settle. */
function attemptRounder(shrinker: Shrinker, change: Partial<Counterexample>): boolean {
  const { best } = shrinker;
  const example = { ...best, ...change };
  const levels = ({ traders }: Counterexample): number => new Set(traders.map(({ value }) => value)).size;
  return (
    totalRoughness(example) < totalRoughness(best) &&
    levels(example) >= levels(best) &&
    amountsOf(example).every((number) => number >= 0 && number <= LIMITS.value) &&
    example.prior.min <= example.prior.max &&
    shrinker.attempt(change)
  );
}

function revalued(
  { traders, lie, prior }: Counterexample,
  map: (number: number) => number,
): Partial<Counterexample> {
  return {
    traders: traders.map((trader) => ({ ...trader, value: map(trader.value) })),
    lie: withClaims(lie, (claim) => ({ ...claim, value: map(claim.value) })),
    prior: { typical: map(prior.typical), min: map(prior.min), max: map(prior.max) },
  };
}

/** Tries a prior made of the traders' own values, which adds no number to round. Most mechanisms ignore it. */
function narrowPrior(shrinker: Shrinker): void {
  const { traders, prior } = shrinker.best;
  const values = distinct(traders.map(({ value }) => value));
  const range = { min: values[0], max: values[values.length - 1] };
  if (prior.min !== range.min || prior.max !== range.max) shrinker.attempt({ prior: { ...prior, ...range } });
  if (values.includes(prior.typical) || values.length > FEW) return;
  values.some((typical) => shrinker.attempt({ prior: { ...shrinker.best.prior, typical } }));
}

/** Rescales all values at once. Most mechanisms depend only on their order, or on the ratios of their differences. */
function rescaleAll(shrinker: Shrinker): void {
  const { best } = shrinker;
  if (valuesOf(best).every((value) => roughness(value) === 0)) return;
  const levels = distinct(amountsOf(best));
  const ranks = new Map(levels.map((number, rank) => [number, rank + 1]));
  const { min, max } = priorOf(best.traders);
  const unit = powerOfTen(exponentOf(max || 1));
  const stretch = (width: number) => (number: number) =>
    Math.max(0, Math.round(1 + ((number - min) / (max - min || 1)) * width));
  const maps = [
    (number: number): number => ranks.get(number) as number,
    ...[9, 19, 49, 98].map(stretch),
    (number: number): number => Math.round((10 * number) / unit),
    stretch(998),
    ...Array.from({ length: MOST_DIGITS }, (_, at) => (number: number) => toDigits(number, at + 1)),
  ];
  maps.some((map) => attemptRounder(shrinker, revalued(best, map)));
}

/** Round numbers near this one, on both sides, roundest first. */
function roundings(number: number): number[] {
  const near: number[] = [];
  for (let digits = 1; digits <= MOST_DIGITS; digits++) {
    const step = powerOfTen(exponentOf(number) - digits + 1);
    for (const offset of [0, step, -step]) near.push(toDigits(number + offset, digits));
  }
  return [...new Set(near)].filter((other) => roughness(other) < roughness(number));
}

/** Tries round values for a claim, which is often found at an extreme or just beside a threshold. */
function roundClaim(shrinker: Shrinker, slot: number): void {
  const { lie, traders } = shrinker.best;
  const { claim } = lie[slot];
  if (claim.value === senderOf(shrinker.best, slot).value || roughness(claim.value) === 0) return;
  const { max } = priorOf(traders);
  const plain = [...roundings(Math.min(claim.value, 1.5 * max)), ...roundings(claim.value)];
  if (claim.value > max) plain.unshift(Math.floor(max) + 1, toDigits(2 * max, 1));
  plain.some((value) => attemptRounder(shrinker, { lie: withClaim(lie, slot, { value }) }));
}

export function roundNumbers(shrinker: Shrinker): void {
  narrowPrior(shrinker);
  for (const slot of shrinker.best.lie.keys()) roundClaim(shrinker, slot);
  rescaleAll(shrinker);
  if (shrinker.best.traders.length > FEW) return;
  for (const number of distinct(amountsOf(shrinker.best))) {
    if (roughness(number) === 0) continue;
    roundings(number).some((rounder) =>
      attemptRounder(
        shrinker,
        revalued(shrinker.best, (other) => (other === number ? rounder : other)),
      ),
    );
  }
}
