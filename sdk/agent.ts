import type { Observable } from 'rxjs';
import { z } from 'zod';
import type { Book, Fill, Order, Outcome, Tick, Trader } from './events.js';
import { aFunction, definitionCheck, type ParamsSchema, type PluginDefinition } from './plugin.js';
import type { Random } from './random.js';
import type { MarketRules } from './rules.js';

/**
 * One agent's view of a market. The streams are synchronous, and every event is the agent's own copy.
 *
 * A period runs: the tick; in a sealed market, an old book and its fills; arrivals; rejections; the clearing;
 * outcomes; in an open market, this period's book and fills. An order emitted after the clearing arrives in
 * the next period.
 */
export interface Market {
  /** The start of each period. */
  readonly ticks$: Observable<Tick>;
  /** Each period's book before clearing. */
  readonly books$: Observable<Book>;
  /** Everybody's trades. */
  readonly fills$: Observable<Fill>;
  /** The traders assigned to this agent, as they arrive. */
  readonly arrivals$: Observable<Trader>;
  /** What became of this agent's traders and orders, at once. */
  readonly outcomes$: Observable<Outcome>;
  /** The public rules. */
  readonly rules: MarketRules;
  /** The period of the latest tick, or 0 before the first. */
  readonly period: number;
  /** True in a training market, false in the scored one. */
  readonly training: boolean;
}

/** Runs once per market, and turns its streams into a stream of orders. */
export type Strategy = (market: Market) => Observable<Order>;

/**
 * Gives the answer that `--cache` has stored under this key for an agent of this name, or else computes and stores it.
 * Without a cache it only computes. The key and the answer must be JSON. A failure is never stored.
 */
export type Cached = <Answer>(key: unknown, compute: () => Answer | PromiseLike<Answer>) => Promise<Answer>;

/** What an agent's `create` is given. */
export interface AgentContext<Params> {
  /** The validated parameters, with their defaults. */
  readonly params: Params;
  /** The agent's own stream. `Math.random` is seeded too; any other source of chance makes results unrepeatable. */
  readonly random: Random;
}

/** What an agent's `create` is also given, for a strategy that waits. */
export interface CacheContext {
  /** For answers that are costly or do not repeat, such as a language model's. Await it inside {@link everyPeriod}. */
  readonly cached: Cached;
}

/** The fields of an agent. */
export interface AgentDefinition<Schema extends ParamsSchema> extends PluginDefinition<Schema> {
  /** How many training markets to play before the scored one. The default is none. */
  readonly training?: number;
  /** Says that the agent is written for open markets only. It is checked in those alone, and gets a notice in a sealed one. */
  readonly needs?: 'open';
  /** Runs afresh for every scored market. What it closes over lasts through the training markets. */
  create(context: AgentContext<z.output<Schema>>): Strategy;
}

/** What {@link defineAgent} takes: a definition whose `create` may also use `cached`. */
export interface CachingAgentDefinition<Schema extends ParamsSchema> extends AgentDefinition<Schema> {
  /** Runs afresh for every scored market. What it closes over lasts through the training markets. */
  create(context: AgentContext<z.output<Schema>> & CacheContext): Strategy;
}

/** A strategy that acts for the traders assigned to it. */
export interface Agent<Schema extends ParamsSchema = ParamsSchema> extends AgentDefinition<Schema> {
  /** Tells the kinds of plugin apart. */
  readonly kind: 'agent';
}

const checkDefinition = definitionCheck('defineAgent', {
  training: z.int().min(0).max(10_000).optional(),
  needs: z.literal('open').optional(),
  create: aFunction,
});

/** Makes an agent. As a file's default export, it can be entered with `--agent ./file.ts`. */
export function defineAgent<Schema extends ParamsSchema = z.ZodObject<Record<never, never>>>(
  definition: CachingAgentDefinition<Schema>,
): Agent<Schema> {
  checkDefinition(definition);
  return { ...definition, kind: 'agent' };
}
