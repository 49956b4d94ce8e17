import { z } from 'zod';
import { defineScenario, type Side, type Trader } from '../../sdk/index.js';

const STAIRS = Array.from({ length: 11 }, (_, step) => 75 + 25 * step);
const alike = (people: number, value: number): number[] => new Array<number>(people).fill(value);

/** The values of each market's buyers and sellers, after Smith (1962) and Cliff (1997). */
export const LABORATORY_MARKETS = {
  symmetric: { buyer: STAIRS, seller: STAIRS },
  'flat-supply': { buyer: STAIRS, seller: alike(11, 200) },
  'excess-demand': { buyer: alike(11, 200), seller: alike(6, 50) },
  'excess-supply': { buyer: alike(6, 320), seller: alike(11, 200) },
} satisfies Record<string, Record<Side, number[]>>;

/** Where supply meets demand, in all four. */
export const EQUILIBRIUM_PRICE = 200;

export const laboratoryParams = z.object({
  market: z
    .enum(['symmetric', 'flat-supply', 'excess-demand', 'excess-supply'])
    .default('symmetric')
    .describe('The shapes of supply and demand, which meet at a price of 200.'),
  days: z.int().min(1).max(10_000).default(10).describe('How often the same people come back.'),
  periods: z.int().min(1).max(10_000).default(240).describe('The length of a day.'),
});

/** The classic market experiments. Each day is a separate market, except that the people remember earlier days. */
export const laboratory = defineScenario({
  name: 'laboratory',
  description: 'The classic experiments: the same people come each day with one unit, and stay all day.',
  params: laboratoryParams,
  create: ({ params: { market, days, periods } }) =>
    Array.from({ length: days }, (_, past) =>
      (['buyer', 'seller'] as const).flatMap((side) =>
        LABORATORY_MARKETS[market][side].map((value, at): Trader => {
          const owner = `${side[0]}${at + 1}`;
          const [arrival, departure] = [past * periods + 1, (past + 1) * periods];
          return { id: `${owner}-day${past + 1}`, side, arrival, departure, value, owner };
        }),
      ),
    ).flat(),
});
