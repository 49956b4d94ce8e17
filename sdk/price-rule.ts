import { z } from 'zod';
import type { HistoryUpdate } from './matching-rule.js';
import type { MechanismContext } from './mechanism.js';
import { aFunction, definitionCheck, type ParamsSchema, type PluginDefinition } from './plugin.js';
import type { Step } from './step.js';

/** What a price rule is given in each period. It never sees the live book. */
export interface PriceInput extends HistoryUpdate {
  /** The last price posted. At first it is the `initialPrice` parameter, or the prior's typical value. */
  readonly lastPrice: number;
}

/** What {@link definePriceRule} takes. */
export interface PriceRuleDefinition<Schema extends ParamsSchema> extends PluginDefinition<Schema> {
  /** False for a rule that never uses the last price, and so gets no `initialPrice` parameter. */
  readonly adaptive?: boolean;
  /** Runs once per market. Its step returns the period's price, or `undefined` to keep the last one. */
  create(context: MechanismContext<z.output<Schema>>): Step<PriceInput, number | undefined>;
}

/** Posts one price a period, from the orders that have left the book. */
export interface PriceRule<Schema extends ParamsSchema = ParamsSchema> extends PriceRuleDefinition<Schema> {
  /** Tells the kinds of plugin apart. */
  readonly kind: 'price-rule';
}

const checkDefinition = definitionCheck('definePriceRule', {
  adaptive: z.boolean().optional(),
  create: aFunction,
});

/** Makes a price rule, for `--mechanism ./file.ts` (Chain) or `--mechanism posted-queue:rule=./file.ts`. */
export function definePriceRule<Schema extends ParamsSchema = z.ZodObject<Record<never, never>>>(
  definition: PriceRuleDefinition<Schema>,
): PriceRule<Schema> {
  checkDefinition(definition);
  return { ...definition, kind: 'price-rule' };
}
