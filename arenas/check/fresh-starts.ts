import fc from 'fast-check';
import type { Waiting } from '../../engine/internal.js';
import { agentStages } from './testing/agent-checks.js';
import { mechanismStages } from './testing/mechanism-checks.js';
import type { CheckFailure, MarketInput } from './testing/outcome.js';
import { difference, transcript, type Subject } from './testing/play.js';
import type { Effort } from './testing/effort.js';
import { KEEP_STATE_INSIDE } from './testing/sameness-checks.js';

const LENGTH = 20;

/** Markets, each with its transcript. */
export type Series = readonly { readonly input: MarketInput; readonly lines: readonly string[] }[];

/**
 * Plays a fixed series of markets in one direction. State that is written once and then kept, such as a cache,
 * looks the same in every replay. It shows only when two fresh copies of the plugin start at opposite ends.
 */
export function* playSeries(subject: Subject, { seed }: Effort, backward: boolean): Waiting<Series> {
  const [small] = 'agent' in subject ? agentStages(subject.agent) : mechanismStages(subject.mechanism);
  const inputs = fc.sample(small.inputs, { seed: seed % 2 ** 31, numRuns: LENGTH, unbiased: true });
  const inOrder = <Item>(items: Item[]): Item[] => (backward ? items.toReversed() : items);
  const series = [];
  for (const input of inOrder(inputs)) series.push({ input, lines: yield* transcript(subject, input) });
  return inOrder(series);
}

/** The smallest market that went differently in the two directions, if any did. */
export function compareSeries(forward: Series, backward: Series): CheckFailure | undefined {
  const failures = forward.flatMap(({ input, lines }, at) => {
    const change = difference(lines, backward[at].lines);
    const problem = `This market went differently after other markets had been played: ${change}. ${KEEP_STATE_INSIDE}`;
    return change ? [{ problem, stack: [], input }] : [];
  });
  return failures.sort((a, b) => a.input.traders.length - b.input.traders.length)[0];
}
