import { type Random, portableMath } from '../../../sdk/index.js';
import { exponentOf, powerOfTen } from '../../core/decimal.js';

const RUNGS = 48;
const STEPS = 20;
/** How far the geometric ladder reaches below the trader's value, and above every value of the market. */
const REACH = 100;
const ROUND = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 7.5, 8, 9];
/** Common endings of retail prices. */
const ENDINGS = [0.01, 0.49, 0.5, 0.95, 0.99];

const tidy = (number: number): number => Number(number.toPrecision(12));

function roundValues(scale: number): number[] {
  const decade = powerOfTen(exponentOf(scale));
  const plain = [0.1, 1, 10].flatMap((size) => ROUND.map((digits) => digits * size * decade));
  const powers = [1e-3, 1e-2, 1e2, 1e3, 1e4].map((size) => size * decade);
  const near = [decade / 100, decade / 20, decade / 10].flatMap((step) =>
    [-1, 0, 1, 2].map((offset) => (Math.floor(scale / step) + offset) * step),
  );
  // Both just below and just above, because a trader may keep its trade on one side only.
  const wholes = [Math.floor(scale) - 1, Math.ceil(scale)].filter((whole) => whole >= 0);
  const endings = wholes.flatMap((whole) => ENDINGS.map((ending) => whole + ending));
  const nines = [decade, 10 * decade]
    .flatMap((round) => [round - 1, round - 0.01])
    .filter((value) => value > 0);
  return [...plain, ...powers, ...near, ...endings, ...nines].map(tidy);
}

/**
 * Values that no threshold suggests: round ones, those with an ending such as .99, a geometric ladder over the
 * whole scale, and an even one up to twice the trader's value. Each trader's ladders are shifted at random, so that
 * many leave no gap between them.
 *
 * @param ceiling - No value in the market is above it.
 */
export function wideProbes(value: number, ceiling: number, random: Random): number[] {
  const scale = value || ceiling || 1;
  const [low, high] = [
    portableMath.log(scale) - portableMath.log(REACH),
    portableMath.log(Math.max(scale, ceiling) * REACH),
  ];
  const shift = random();
  const ladder = (length: number, at: (share: number) => number): number[] =>
    Array.from({ length }, (_, rung) => Number(at((rung + shift) / length).toPrecision(3)));
  const probes = [
    ...roundValues(scale),
    ...ladder(RUNGS, (share) => portableMath.exp(low + share * (high - low))),
    ...ladder(STEPS, (share) => 2 * scale * share),
  ];
  return [...new Set(probes.filter(Number.isFinite))];
}
