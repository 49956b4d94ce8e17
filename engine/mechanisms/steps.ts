import type { Step } from '../../sdk/index.js';

/** Forks a step that the caller has already found to be forkable. */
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
