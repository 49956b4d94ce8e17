import type { z } from 'zod';
import type { BookOrder, Quote } from './events.js';
import type { Match, MechanismContext } from './mechanism.js';
import { aFunction, definitionCheck, type ParamsSchema, type PluginDefinition } from './plugin.js';
import type { Prior } from './rules.js';
import type { Step } from './step.js';

/** What has been added to history (H in the paper) since the last call. */
export interface HistoryUpdate {
  /** The period about to be cleared. */
  readonly period: number;
  /** Orders that have left the book, oldest first. This period's refused orders come last. */
  readonly left: readonly BookOrder[];
}

/** One single-period auction. */
export interface Round<Params, Memory = undefined> {
  /** The active bids in lottery order. That order is a rule's only source of chance. */
  readonly bids: readonly Quote[];
  /** The active asks in lottery order. */
  readonly asks: readonly Quote[];
  /** The validated parameters, with their defaults. */
  readonly params: Params;
  /** What is known of values beforehand. */
  readonly prior: Prior;
  /** What `remember` returned for this period. */
  readonly memory: Memory;
}

/** What {@link defineMatchingRule} takes. */
export interface MatchingRuleDefinition<
  Schema extends ParamsSchema,
  Memory,
> extends PluginDefinition<Schema> {
  /**
   * For a rule that uses history. Runs once per market; its step gives each round's `memory`. Chain keeps
   * past memories to price admission, so never change one after returning it.
   */
  remember?(context: MechanismContext<z.output<Schema>>): Step<HistoryUpdate, Memory>;
  /**
   * Picks the winners, who pay their critical prices. It must be a pure function: Chain also calls it on
   * past rounds, with a newcomer added who bids above every possible value or asks 0.
   */
  match(round: Round<z.output<Schema>, Memory>): readonly Match<Quote>[];
  /**
   * The losers who may wait (SNT in the paper). They could not have traded at any value, and none of them
   * can change who else waits. The default is nobody, which is always valid.
   *
   * @param departs - Whether an order's claimed departure is this period.
   */
  strongNoTrade?(
    round: Round<z.output<Schema>, Memory>,
    departs: (order: Quote) => boolean,
  ): readonly Quote[];
}

/** A single-period double auction, which Chain turns into a dynamic one. */
export interface MatchingRule<
  Schema extends ParamsSchema = ParamsSchema,
  Memory = unknown,
> extends MatchingRuleDefinition<Schema, Memory> {
  /** Tells the kinds of plugin apart. */
  readonly kind: 'matching-rule';
}

const checkDefinition = definitionCheck('defineMatchingRule', {
  remember: aFunction.optional(),
  match: aFunction,
  strongNoTrade: aFunction.optional(),
});

/** Makes a matching rule. `--mechanism ./file.ts` wraps a file's rule in Chain. */
export function defineMatchingRule<
  Schema extends ParamsSchema = z.ZodObject<Record<never, never>>,
  Memory = undefined,
>(definition: MatchingRuleDefinition<Schema, Memory>): MatchingRule<Schema, Memory> {
  checkDefinition(definition);
  return { ...definition, kind: 'matching-rule' };
}
