import type { MarketInput } from './outcome.js';
import { difference, transcript, type Subject } from './play.js';
import { Violation, forAll, type Check, type Stage } from './property.js';

export const NO_CARRIED_STATE = 'no-carried-state';
export const KEEP_STATE_INSIDE =
  'Keep whatever it remembers inside create or remember, not in a variable at the top of the file, ' +
  'and let nothing depend on the clock.';
/** A model's answers differ as state would. */
const USE_CACHE = ' If it asks a model, do so through cached, and give --cache.';

/** Another market under the same ids, so that anything remembered by id is wrong there. */
function mirrored(input: MarketInput): MarketInput {
  const traders = input.traders.map(
    (trader) =>
      ({
        ...trader,
        side: trader.side === 'buyer' ? 'seller' : 'buyer',
        value: 2 * trader.value + 1,
      }) as const,
  );
  return { ...input, traders, seed: input.seed + 1 };
}

/** Checks of repeatability and state. They must run first: some state shows only when it is first written. */
export function samenessChecks(subject: Subject, stages: readonly Stage<MarketInput>[]): Check[] {
  const unit = 'event';
  const forModels = 'agent' in subject ? USE_CACHE : '';
  return [
    forAll(
      { name: NO_CARRIED_STATE, claim: 'one trial leaves nothing to the next', unit },
      stages,
      function* (input) {
        const before = yield* transcript(subject, input);
        yield* transcript(subject, mirrored(input));
        const change = difference(before, yield* transcript(subject, input));
        if (!change) return before.length;
        throw new Violation(
          `This market went differently after another had been played: ${change}. ${KEEP_STATE_INSIDE}${forModels}`,
        );
      },
    ),
    forAll(
      { name: 'repeatable', claim: 'the same seed gives the same market', unit },
      stages,
      function* (input) {
        const first = yield* transcript(subject, input);
        const change = difference(first, yield* transcript(subject, input));
        if (!change) return first.length;
        throw new Violation(
          `Two plays with the same seed differed: ${change}. ` +
            `Take all randomness from the random or lottery that it is given, and use no clock and no state outside create.${forModels}`,
        );
      },
    ),
  ];
}
