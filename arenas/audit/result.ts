import type { Fill, Order, Prior, Trader } from '../../sdk/index.js';
import type { Explanation, GeneratorOptions, PlottedFigure } from '../../engine/index.js';
import type { MarketConfig } from '../core/markets/source.js';
import type { PluginConfig } from '../core/plugins/choice.js';
import type { ResultHeader } from '../core/output.js';
import type { Estimate } from '../core/statistics.js';
import type { Claim, Ending, LieKind } from '../core/lies/lie.js';

/** The small random markets of a search. A generator setting that is absent is drawn at random for each. */
export interface SearchMarketConfig extends GeneratorOptions {
  /** Tells the kinds of market apart. */
  readonly source: 'search';
  /** How many small markets are searched. The search with hindsight adds a larger one for every three. */
  readonly markets: number;
  /** The prior, if it was given. */
  readonly prior: Prior | null;
}

/** Everything that decided an {@link AuditResult}. */
export interface AuditConfig {
  /** The mechanism. */
  readonly mechanism: PluginConfig;
  /** The strategies that are compared with the truth, by label. */
  readonly agents: readonly PluginConfig[];
  /** The traders. */
  readonly market: MarketConfig | SearchMarketConfig;
  /** The seed. */
  readonly seed: number;
  /** How many markets the average is taken over. */
  readonly trials: number;
  /** The share of the traders who deviate at once. */
  readonly share: number;
  /** How many traders of a market are searched with hindsight, if that was given. */
  readonly sample: number | null;
  /** The most findings of one search that are shrunk into examples. */
  readonly examples: number;
  /** The lies of more than one order that are searched too, if any are. */
  readonly also?: readonly WiderLie[];
  /** Present if each deviator's order was replayed by itself. */
  readonly alone?: boolean;
}

/** A lie of more than one order. `shill`: a trader adds one under a second id. `pair`: two traders collude. */
export type WiderLie = 'shill' | 'pair';

/** What one strategy gains over the truth, per deviating trader, as a share of the optimum per trader. */
export interface AverageGain {
  /** Its label. */
  readonly agent: string;
  /** The mean over trials, or `null` if every trial's optimum was 0. */
  readonly gain: number | null;
  /** The lower end of a 95% interval that holds for all the strategies together. It needs two trials. */
  readonly low: number | null;
  /** That interval's upper end. */
  readonly high: number | null;
  /** Whether the whole interval lies above zero. */
  readonly pays: boolean;
  /** The trials that count: those whose optimum is above 0. */
  readonly trials: number;
  /** How many traders it acted for in them. */
  readonly traders: number;
  /** How many of those traded, with the truth or with the strategy. With few, the strategy was not tested. */
  readonly traded: number;
  /**
   * How many of its traders did better than when everybody is truthful. Without `alone`, the cause may be another
   * deviator's lie, so this is not a count of profitable lies.
   */
  readonly gained: number;
  /** How many did worse. */
  readonly lost: number;
  /** Its rejected orders. */
  readonly faults: number;
  /** Why the first of them was rejected. */
  readonly firstFault: string | null;
}

/** One trader's part in a lie. */
export type Liar = Pick<Manipulation, 'trader' | 'claim' | 'lies' | 'truthful' | 'lying'>;

/** An extra order that a trader sends under a second id. */
export interface Shill {
  /** The order, as a row of a trader file. */
  readonly order: Trader;
  /** How it ended. Its utility is what it adds to its owner's. */
  readonly ending: Ending;
}

/** A misreport that pays when everybody else is truthful. A whole replay has confirmed it. */
export interface Manipulation {
  /** The liar's true type. */
  readonly trader: Trader;
  /** What it claims. Beside a shill, or a partner who lies, this may be the truth. */
  readonly claim: Claim;
  /** The ways in which the claim is false. */
  readonly lies: readonly LieKind[];
  /** Its true utility with the lie, less that with the truth. This is money, a shill's or partner's included. */
  readonly gain: number;
  /** The gain as a share of the trader's true value, or of a pair's two together. It is `null` if that is 0. */
  readonly gainShare: number | null;
  /** What the truth gets it. */
  readonly truthful: Ending;
  /** What the lie gets its own order. */
  readonly lying: Ending;
  /** The extra order, in a result's `shill`. */
  readonly shill?: Shill;
  /** The second trader, in a result's `pair`. */
  readonly partner?: Liar;
}

/** One trader's best misreport, in the market as given. */
export interface AuditFinding extends Manipulation {
  /** Which market of a search, from 0, with the larger ones last. Otherwise 0. */
  readonly market: number;
}

/** One play of an example's market. */
export interface ExamplePlay {
  /** Every trade, in order. */
  readonly fills: readonly Fill[];
  /** How each stay ended, in the order of the example's `traders`. */
  readonly endings: readonly Ending[];
  /** Why each trader who did not trade, a shill included, did not. An example that an earlier release made lacks them. */
  readonly explanations?: readonly (Explanation & Pick<Order, 'trader'>)[];
  /** What the mechanism gave to plot. An example that an earlier release made lacks them. */
  readonly figures?: readonly PlottedFigure[];
}

/** A finding, shrunk to the fewest traders and the roundest numbers that were found to show a gain. */
export interface AuditExample extends Manipulation {
  /** Who lied, how, what happened both ways, the gain, and what the lie changed. */
  readonly story: string;
  /** The finding that it was shrunk from. */
  readonly found: AuditFinding;
  /** The true types, the liar's included. A shill is not among them. */
  readonly traders: readonly Trader[];
  /** The seed of its lotteries. */
  readonly seed: number;
  /** Its maximal patience. */
  readonly patience: number;
  /** What the mechanism knew of values beforehand. */
  readonly prior: Prior;
  /** The market when the liar tells the truth. */
  readonly truthfulPlay: ExamplePlay;
  /** The market when it lies. */
  readonly lyingPlay: ExamplePlay;
  /**
   * Whether a trader file with the claim in place of the true type gives the same fills. It may not, under a
   * mechanism that looks at `rules.lastPeriod` or counts idle periods: those follow from the file.
   */
  readonly replayable: boolean;
}

/** Whether anybody could have gained, knowing everything. */
export interface Hindsight {
  /** How many traders were searched. */
  readonly traders: number;
  /** How many of them traded when everybody was truthful. With few, finding nothing says little. */
  readonly traded: number;
  /** How many misreports were tried. */
  readonly reports: number;
  /** How many of the searched traders could have gained. */
  readonly profitable: number;
  /**
   * The share of a market's traders who could have gained, with a 95% interval (Clopper and Pearson's). It is
   * `null` unless the searched traders are all of one market, or a uniform sample of all of it.
   */
  readonly profitableShare: Estimate | null;
  /** The largest gain, or 0. It is money, in the market as given. */
  readonly maxGain: number;
  /** How many traders there were to search, in all markets together. */
  readonly population: number;
  /** How many pairs traded in those markets when everybody was truthful. */
  readonly trades: number;
  /** Set if the sample was drawn from only this many of the first arrivals, to keep replays short. */
  readonly amongFirst: number | null;
  /** How many traders had too many possible reports for all of them to be tried. */
  readonly cutShort: number;
  /**
   * `forked`: replays start at the liar's arrival. `unforkable`: they start at the market's opening, because
   * the mechanism has no `fork`. `faulty-fork`: they do, because its forks disagreed with whole replays.
   */
  readonly replay: 'forked' | 'unforkable' | 'faulty-fork';
  /** The 100 largest gains, largest first, one per trader. */
  readonly findings: readonly AuditFinding[];
  /** The best findings, with different kinds of lie first. */
  readonly examples: readonly AuditExample[];
}

/** Whether lying pays under a mechanism. */
export interface AuditResult extends ResultHeader<'audit'> {
  /** What was audited. */
  readonly config: AuditConfig;
  /** With owners, how many `share` is a share of: the owners, and the traders who have none. */
  readonly holders?: number;
  /** Does a strategy pay on average? One row for each, by label. */
  readonly average: readonly AverageGain[];
  /** Could anybody have gained, with hindsight? This searches everybody, or a uniform sample. */
  readonly hindsight: Hindsight;
  /**
   * The same search, of the traders likeliest to gain. Some may be in the sample too. It is `null` when
   * everybody was searched.
   */
  readonly targeted: Hindsight | null;
  /** Could anybody have gained by an extra order under a second id? It is `null` unless `also` asks. */
  readonly shill: Hindsight | null;
  /** Could anybody have gained jointly with a partner? It is `null` unless `also` asks. */
  readonly pair: Hindsight | null;
}
