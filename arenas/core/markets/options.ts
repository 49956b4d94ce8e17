import { z } from 'zod';
import type { GeneratorOptions } from '../../../engine/index.js';
import { DEFAULT_SEED, generatorSchema, patienceSchema, priorSchema } from '../../../engine/internal.js';
import { textOptionsShape, type ReadOptions } from './read-options.js';
import type { Prior, Trader } from '../../../sdk/index.js';
import { asking, scenarioChoiceSchema, type ScenarioChoice } from '../plugins/choice.js';

/** Where a command's traders come from: the generator, unless `traders` or `scenario` is given. */
export interface MarketOptions extends GeneratorOptions, ReadOptions {
  /** The path of a CSV file, or the traders themselves. */
  readonly traders?: string | readonly Trader[];
  /** Makes new traders for every market. A setting of the generator goes to its parameter of the same name. */
  readonly scenario?: ScenarioChoice;
  /** Assigns all the given traders of one `owner` to the same agent. A scenario's owners always count. */
  readonly owners?: boolean;
  /** Maximal patience. The default is 6, or for given traders the longest stay. */
  readonly patience?: number;
  /** What mechanisms know about values in advance, in place of what the traders imply. */
  readonly prior?: Prior;
  /** Seeds the markets, the assignment of traders to agents, and the lotteries. The default is 1. */
  readonly seed?: number;
}

export const seedSchema = z.int().default(DEFAULT_SEED);

/** The fields of MarketOptions, for a command's own schema. */
export const marketOptionsShape = {
  interarrival: generatorSchema.shape.interarrival.unwrap().optional(),
  volatility: generatorSchema.shape.volatility.unwrap().optional(),
  size: generatorSchema.shape.size.unwrap().optional(),
  patienceDistribution: generatorSchema.shape.patienceDistribution.unwrap().optional(),
  spread: generatorSchema.shape.spread.unwrap().optional(),
  traders: z
    .custom<string | Trader[]>(
      (given) => typeof given === 'string' || Array.isArray(given),
      asking('a path or an array'),
    )
    .meta({ type: ['string', 'array'] })
    .optional(),
  scenario: scenarioChoiceSchema.optional(),
  owners: z.boolean().optional(),
  ...textOptionsShape,
  patience: patienceSchema.optional(),
  prior: priorSchema.optional(),
  seed: seedSchema,
};

/** The generator's settings, which a scenario may have as parameters. */
export const GENERATOR_OPTIONS = generatorSchema.keyof().options;
