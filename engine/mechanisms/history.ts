import type { BookOrder, Step } from '../../sdk/index.js';
import { byId, sortBy } from './ranking.js';

/** Adds orders that left the book together to those that history has yet to take in. It sorts the batch. */
export function appendBatch(left: BookOrder[], batch: BookOrder[]): void {
  if (batch.length > 1) sortBy(batch, byId);
  for (let at = 0; at < batch.length; at++) left[left.length] = batch[at];
}

/** Forks a step that its owner has already found to be forkable. */
export function forkOf<Input, Output>(step: Step<Input, Output>): Step<Input, Output> {
  if (!step.fork) throw new TypeError('A forked step must be forkable too. Make it with forkable().');
  return step.fork();
}

/** Passes a step's inputs and outputs through a function, keeping it forkable if it was. */
export function wrapStep<Input, Output, InnerInput, InnerOutput, State>(
  inner: Step<InnerInput, InnerOutput>,
  state: State,
  copy: (state: State) => State,
  step: (inner: Step<InnerInput, InnerOutput>, state: State, input: Input) => Output,
): Step<Input, Output> {
  const outer: Step<Input, Output> = (input) => step(inner, state, input);
  if (inner.fork) outer.fork = () => wrapStep(forkOf(inner), copy(state), copy, step);
  return outer;
}
