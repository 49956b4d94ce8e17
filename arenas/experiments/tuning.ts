import { InputError } from '../../engine/index.js';
import { derivedSeed } from '../../engine/internal.js';
import type { MarketSource } from '../core/markets/source.js';
import type { Play } from './efficiency-trial.js';
import { measure, type ExperimentContext } from './measure.js';
import { ROUNDS, Search, type SearchRange } from './search.js';
import type { Tally } from './tally.js';

/** What a search makes as large as it can. `utility` is an agent's own. */
export type Objective = 'allocative' | 'net' | 'revenue' | 'utility';

/** One value that a round of the search tried, on the tuning markets. */
export interface TuneSample {
  /** The round, from 1. */
  readonly round: number;
  /** The parameter's value. */
  readonly value: number;
  /** The objective's mean. */
  readonly mean: number;
  /** The lower end of its 95% interval, or `null` after one trial. */
  readonly low: number | null;
  /** The upper end. */
  readonly high: number | null;
  /** The mean, averaged with its neighbours in that round. */
  readonly smoothed: number;
}

export interface Tunable {
  readonly range: SearchRange;
  readonly objective: Objective;
  playAt(value: number): Play;
}

/** The parameters that are tuned on one kind of market. */
export interface TuningMarket {
  readonly source: MarketSource;
  /** The seed of the markets to be measured afterwards. The tuning markets come from another. */
  readonly seed: number;
  readonly tunables: readonly Tunable[];
}

export interface Tuned {
  readonly best: number;
  readonly samples: readonly TuneSample[];
}

const tuningSeed = (seed: number): number => derivedSeed(seed, 'tuning');

/** One search, with what it has found so far. */
class Tuning {
  private readonly search: Search;
  private readonly tallies = new Map<number, Tally>();
  private readonly samples: TuneSample[] = [];

  constructor(
    private readonly tunable: Tunable,
    samples: number,
  ) {
    this.search = new Search(tunable.range, samples);
  }

  get plays(): Play[] {
    return this.search.unscored.map((value) => this.tunable.playAt(value));
  }

  get tuned(): Tuned {
    return { best: this.search.best, samples: this.samples };
  }

  /** Takes the tallies of its own plays off the front of a list. */
  finishRound(round: number, tallies: Tally[]): void {
    const { values, unscored } = this.search;
    for (const value of unscored) this.tallies.set(value, tallies.shift() as Tally);
    const smoothed = this.search.advance(unscored.map((value) => this.estimateAt(value).mean));
    this.samples.push(
      ...values.map((value, at) => ({ round, value, ...this.estimateAt(value), smoothed: smoothed[at] })),
    );
  }

  private estimateAt(value: number): Pick<TuneSample, 'mean' | 'low' | 'high'> {
    const { mean, low, high } = (this.tallies.get(value) as Tally)[this.tunable.objective].estimate();
    if (mean !== null) return { mean, low, high };
    throw new InputError(
      'No trade could gain anything in the tuning markets, so no value is better than another. ' +
        'Use more traders, or ones who stay longer.',
    );
  }
}

/** Tunes every parameter. The searches keep in step, so that each round makes a market once for all of them. */
export async function tuneAll(
  context: ExperimentContext,
  markets: readonly TuningMarket[],
  { samples, trials }: { readonly samples: number; readonly trials: number },
): Promise<Tuned[][]> {
  const tunings = markets.map(({ tunables }) => tunables.map((tunable) => new Tuning(tunable, samples)));
  for (let round = 1; round <= ROUNDS; round++) {
    const points = markets.map(({ source, seed }, at) => ({
      source,
      seed: tuningSeed(seed),
      plays: tunings[at].flatMap(({ plays }) => plays),
    }));
    const title = `Tuning, round ${round} of ${ROUNDS}`;
    const tallies = await measure(context, { title, points, trials });
    tunings.forEach((onMarket, at) => onMarket.forEach((tuning) => tuning.finishRound(round, tallies[at])));
  }
  return tunings.map((onMarket) => onMarket.map(({ tuned }) => tuned));
}
