/** A function that is called once a period, in order, and may remember earlier calls. */
export interface Step<Input, Output> {
  /** Takes one period. */
  (input: Input): Output;
  /**
   * Makes an independent copy with the same memory. With it, an audit replays only the few periods that a
   * lie can touch; without it, everything before them too. See {@link forkable}.
   */
  fork?: () => Step<Input, Output>;
}

/**
 * Makes a {@link Step} that can be forked.
 *
 * @param state - Everything that the step remembers.
 * @param copy - Copies the state so that changes to the copy leave the original alone.
 * @param step - Takes one period, changing the state in place.
 */
export function forkable<State, Input, Output>(
  state: State,
  copy: (state: State) => State,
  step: (state: State, input: Input) => Output,
): Step<Input, Output> {
  const next: Step<Input, Output> = (input) => step(state, input);
  next.fork = () => forkable(copy(state), copy, step);
  return next;
}

/** Marks a function that remembers nothing as a {@link Step} that can be forked. */
export function stateless<Input, Output>(step: (input: Input) => Output): Step<Input, Output> {
  const next: Step<Input, Output> = (input) => step(input);
  next.fork = () => next;
  return next;
}
