import { z } from 'zod';
import { chain, configure, InputError } from '../../../engine/index.js';
import { atOnce, validate, waitIfNeeded, type Waiting } from '../../../engine/internal.js';
import type { Agent, MatchingRule, Mechanism, ParamsSchema, PriceRule } from '../../../sdk/index.js';
import { checksOf } from './checks-of.js';
import { inputLines } from './describe-input.js';
import { effortShape } from './effort.js';
import type { CheckOutcome } from './outcome.js';
import type { Subject } from './play.js';
import { outcomesOf } from './property.js';

/** What every assertion takes. */
export interface AssertOptions<Schema extends ParamsSchema = ParamsSchema> {
  /** The plugin's parameters. The default is its own defaults. */
  readonly params?: z.input<Schema>;
  /** Random markets for each check; a rule gets three times as many books. The default is 300. */
  readonly trials?: number;
  /** Decides those inputs. The default is 1. */
  readonly seed?: number;
}

function failureLines({ name, failure }: CheckOutcome): string[] {
  if (!failure) return [];
  const details = [...failure.stack, ...(failure.input ? inputLines(failure.input) : [])];
  return ['', `${name}: ${failure.problem}`, ...details.map((line) => `  ${line}`)];
}

/** A plugin failed a check. The message gives each failure with its shrunk input. */
export class ContractError extends Error {
  /** Always `ContractError`. */
  override readonly name = 'ContractError';

  /** Makes the error. */
  constructor(
    plugin: string,
    /** The checks that failed. */
    readonly failed: readonly CheckOutcome[],
  ) {
    super([`${plugin} breaks its contract.`, ...failed.flatMap(failureLines)].join('\n'));
  }
}

const ASSERTIONS = {
  agent: 'assertAgent',
  mechanism: 'assertMechanism',
  'matching-rule': 'assertMatchingRule',
  'price-rule': 'assertPriceRule',
} as const;

const optionsSchema = z.object({ params: z.record(z.string(), z.unknown()).optional(), ...effortShape });

function* assertContract(
  kind: keyof typeof ASSERTIONS,
  plugin: Agent | Mechanism | MatchingRule | PriceRule,
  given: unknown,
): Waiting<CheckOutcome[]> {
  if (plugin?.kind !== kind) {
    const fitting = ASSERTIONS[plugin?.kind];
    const advice = fitting ? `Use ${fitting} for ${plugin.name}.` : "Pass the plugin's default export.";
    throw new InputError(`${ASSERTIONS[kind]} takes a plugin of kind ${kind}. ${advice}`);
  }
  const { params, ...effort } = validate(optionsSchema, given);
  const subject: Subject =
    plugin.kind === 'agent'
      ? { agent: configure(plugin, params) }
      : { mechanism: configure(plugin.kind === 'mechanism' ? plugin : chain(plugin), params) };
  const verdicts = [];
  for (const check of checksOf(subject)) verdicts.push(yield* check.run(effort));
  const outcomes = outcomesOf(verdicts);
  const failed = outcomes.filter(({ status }) => status === 'failed');
  if (failed.length > 0) throw new ContractError(plugin.name, failed);
  return outcomes;
}

/**
 * Throws a {@link ContractError} unless, in random sealed and open markets, the agent sends only valid orders,
 * sends the same ones for the same seed, and carries no state from one trial to the next.
 *
 * @returns The checks, with how much each one examined.
 */
export function assertAgent<Schema extends ParamsSchema>(
  agent: Agent<Schema>,
  options: AssertOptions<NoInfer<Schema>> = {},
): CheckOutcome[] {
  return atOnce(assertContract('agent', agent, options), 'Use `await assertAgentAsync(…)`.');
}

/** As {@link assertAgent}, for an agent whose `everyPeriod` function returns promises. */
export async function assertAgentAsync<Schema extends ParamsSchema>(
  agent: Agent<Schema>,
  options: AssertOptions<NoInfer<Schema>> = {},
): Promise<CheckOutcome[]> {
  return waitIfNeeded(assertContract('agent', agent, options));
}

/**
 * Throws a {@link ContractError} unless, in random markets, the mechanism passes the engine's checks, is
 * repeatable, carries no state, and forks faithfully. A mechanism made from a rule also gets that rule's checks.
 * To find out whether a lie pays, use `audit`.
 *
 * @returns The checks, with how much each one examined.
 */
export function assertMechanism<Schema extends ParamsSchema>(
  mechanism: Mechanism<Schema>,
  options: AssertOptions<NoInfer<Schema>> = {},
): CheckOutcome[] {
  return atOnce(assertContract('mechanism', mechanism, options));
}

/**
 * Throws a {@link ContractError} unless, on random books, the rule is pure, its winners pay their critical
 * prices with no deficit, and its strong no-trade set is valid (the paper's sections 3.1 and 3.2). Chain on the
 * rule must pass {@link assertMechanism} too.
 *
 * @returns The checks, with how much each one examined.
 */
export function assertMatchingRule<Schema extends ParamsSchema, Memory>(
  rule: MatchingRule<Schema, Memory>,
  options: AssertOptions<NoInfer<Schema>> = {},
): CheckOutcome[] {
  return atOnce(assertContract('matching-rule', rule, options));
}

/**
 * Throws a {@link ContractError} unless the rule posts valid prices after random histories, and Chain on it
 * passes {@link assertMechanism}.
 *
 * @returns The checks, with how much each one examined.
 */
export function assertPriceRule<Schema extends ParamsSchema>(
  rule: PriceRule<Schema>,
  options: AssertOptions<NoInfer<Schema>> = {},
): CheckOutcome[] {
  return atOnce(assertContract('price-rule', rule, options));
}
