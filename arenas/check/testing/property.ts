import fc from 'fast-check';
import { PluginError } from '../../../engine/index.js';
import {
  atOnce,
  derivedSeed,
  expectPromises,
  OverdueError,
  userFrames,
  waitIfNeeded,
  type Waiting,
} from '../../../engine/internal.js';
import type { Effort } from './effort.js';
import type { CheckFailure, CheckOutcome, MarketInput, RoundInput } from './outcome.js';

/** Plays spent on shrinking one failure. A fault that needs a long market would otherwise take minutes. */
const SHRINK_ATTEMPTS = 2000;

/** An input of this many traders counts as two plays. The work grows with the square of the number. */
const COSTLY = 16;

/** A play that waits counts as this many more, since its answers may be slow or cost money. */
const WAITING_COST = 10;

function costOf(input: MarketInput | RoundInput): number {
  const size =
    (input.kind === 'market' ? input.traders.length : input.bids.length + input.asks.length) / COSTLY;
  return 1 + size * size;
}

/** A plugin did something that a check forbids. */
export class Violation extends Error {}

/** The same, in a market that somebody records. */
export class RecordedViolation extends Violation {}

/** Whether an error is worth shrinking. An answer that never comes would cost the whole time limit at each attempt. */
const isFinding = (error: unknown): error is Violation | PluginError =>
  error instanceof Violation || (error instanceof PluginError && !(error instanceof OverdueError));

/** One family of random inputs, with its share of the trials. */
export interface Stage<Input> {
  readonly inputs: fc.Arbitrary<Input>;
  readonly share: number;
}

export interface CheckHeading extends Pick<CheckOutcome, 'name' | 'claim' | 'unit'> {
  /** Whether this is the check that reports a plugin that throws. The others assume that it does not. */
  readonly basic?: boolean;
  /** Gathers, as the check runs, the fields that the plugin gives and nothing reads. */
  readonly ignored?: ReadonlySet<string>;
}

export interface Verdict {
  readonly outcome: CheckOutcome;
  readonly basic: boolean;
  /** The plugin threw or was stopped by the engine, which says nothing about this check's own claim. */
  readonly broke: boolean;
  readonly ignored: readonly string[];
}

export interface Check extends CheckHeading {
  run(effort: Effort): Waiting<Verdict>;
}

export function failureOf(error: Violation | PluginError, input: CheckFailure['input']): CheckFailure {
  const problem = error instanceof PluginError ? `It broke: ${error.problem}` : error.message;
  return {
    problem,
    stack: userFrames(error),
    input,
    ...(error instanceof RecordedViolation && { recorded: true }),
  };
}

export function verdictOf(
  { name, claim, unit, basic = false, ignored }: CheckHeading,
  found: Pick<CheckOutcome, 'status' | 'trials' | 'examined' | 'failure'>,
  broke = false,
): Verdict {
  const { status, trials, examined, failure } = found;
  return {
    outcome: { name, claim, status, trials, examined, unit, failure },
    basic,
    broke,
    ignored: [...(ignored ?? [])],
  };
}

/**
 * Makes a check that holds for random inputs. Stages come simplest first, so that a failure is shown with
 * the simplest numbers that can show it.
 *
 * @param test - Throws a Violation or a PluginError, or returns how many things it examined.
 */
export function forAll<Input extends MarketInput | RoundInput>(
  heading: CheckHeading,
  stages: readonly Stage<Input>[],
  test: (input: Input) => number | Waiting<number>,
): Check {
  function* run(effort: Effort): Waiting<Verdict> {
    let [trials, examined, attempts] = [0, 0, 0];
    let smallest: { error: unknown; input: Input } | undefined;
    function* holds(input: Input): Waiting<boolean> {
      if (!smallest) trials++;
      else if (!isFinding(smallest.error)) return true;
      else if ((attempts += costOf(input)) > (effort.shrinks ?? SHRINK_ATTEMPTS)) return true;
      try {
        const testing = test(input);
        const count = typeof testing === 'number' ? testing : yield* testing;
        if (!smallest) examined += count;
        return true;
      } catch (error) {
        // Kept as it happens: a fault that comes from chance or from state may not show again.
        smallest = { error, input };
        return false;
      }
    }
    async function holdsLater(input: Input): Promise<boolean> {
      const verdict = waitIfNeeded(holds(input));
      if (smallest && verdict instanceof Promise) attempts += WAITING_COST;
      if (!(verdict instanceof Promise)) expectPromises();
      return verdict;
    }
    for (const [stage, { inputs, share }] of stages.entries()) {
      const seed = derivedSeed(effort.seed, heading.name, stage) % 2 ** 31;
      const parameters = { seed, numRuns: Math.ceil(effort.trials * share) };
      yield {
        now: (advice) =>
          void fc.check(
            fc.property(inputs, (input) => atOnce(holds(input), advice)),
            parameters,
          ),
        later: async () => void (await fc.check(fc.asyncProperty(inputs, holdsLater), parameters)),
      };
      if (!smallest) continue;
      const { error, input } = smallest;
      if (!isFinding(error)) throw error;
      const failure = failureOf(error, input);
      return verdictOf(
        heading,
        { status: 'failed', trials, examined, failure },
        error instanceof PluginError,
      );
    }
    return verdictOf(heading, { status: 'passed', trials, examined, failure: null });
  }
  return { ...heading, run };
}

/** Puts the basic checks first, and reports a plugin that throws once, not under every check. */
export function outcomesOf(verdicts: readonly Verdict[]): CheckOutcome[] {
  let reported = false;
  return verdicts
    .toSorted((a, b) => Number(b.basic) - Number(a.basic))
    .map(({ outcome, broke }): CheckOutcome => {
      if (broke && reported) return { ...outcome, status: 'blocked', failure: null };
      reported ||= broke;
      return outcome;
    });
}
