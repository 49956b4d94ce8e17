import type { z } from 'zod';
import type { Trader } from './events.js';
import { aFunction, definitionCheck, type ParamsSchema, type PluginDefinition } from './plugin.js';
import type { Random } from './random.js';
import type { Prior } from './rules.js';

/** What a scenario's `create` is given. */
export interface ScenarioContext<Params> {
  /** The validated parameters, with their defaults. */
  readonly params: Params;
  /** This market's own stream. It is the same for all values of the parameters, so a sweep compares like with like. */
  readonly random: Random;
  /** This market's seed, for further streams from `createRandom`. */
  readonly seed: number;
}

/** A market's traders, with what everybody is told of them. */
export interface ScenarioMarket {
  /** The true types, in any order. */
  readonly traders: readonly Trader[];
  /** Maximal patience. The default is this market's longest stay. */
  readonly patience?: number;
  /** What mechanisms know of values beforehand. The default is the median and the range of this market's. */
  readonly prior?: Prior;
}

/** What {@link defineScenario} takes. */
export interface ScenarioDefinition<Schema extends ParamsSchema> extends PluginDefinition<Schema> {
  /** Runs for every scored market and every training market. */
  create(context: ScenarioContext<z.output<Schema>>): readonly Trader[] | ScenarioMarket;
}

/** Where a market's traders come from. */
export interface Scenario<Schema extends ParamsSchema = ParamsSchema> extends ScenarioDefinition<Schema> {
  /** Tells the kinds of plugin apart. */
  readonly kind: 'scenario';
}

const checkDefinition = definitionCheck('defineScenario', { create: aFunction });

/** Makes a scenario. As a file's default export, it can be played with `--scenario ./file.ts`. */
export function defineScenario<Schema extends ParamsSchema = z.ZodObject<Record<never, never>>>(
  definition: ScenarioDefinition<Schema>,
): Scenario<Schema> {
  checkDefinition(definition);
  return { ...definition, kind: 'scenario' };
}
