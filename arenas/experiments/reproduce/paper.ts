/** The paper's two settings: high patience with low volatility, and the reverse. */
export type Scenario = 'calm' | 'volatile';

/**
 * Our settings for the two scenarios, which the paper does not give. Under them, greedy and Blum's rule match
 * its figures.
 */
export const SCENARIOS: Readonly<Record<Scenario, { patience: number; volatility: number }>> = {
  calm: { patience: 6, volatility: 0.01 },
  volatile: { patience: 2, volatility: 0.08 },
};

export const SCENARIO_NAMES = ['calm', 'volatile'] as const;

/** The inter-arrival times that the table averages over. */
export const INTERARRIVALS = [0.05, 0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5];

type Published = readonly [net: number, allocative: number, revenue: number];

/** One row of the table. */
export interface Contender {
  readonly mechanism: string;
  /** The default is `truthful`. */
  readonly agent?: string;
  /** The parameter that is tuned at each point. */
  readonly tuned?: string;
  /** Its best value depends on how far values wander, so it cannot be tuned on shorter markets. */
  readonly needsFullLength?: boolean;
  /** No lie in a single order is known to pay under it. */
  readonly truthful?: boolean;
  /** The paper's efficiency table (section 6.7), in the order of its columns. */
  readonly paper?: Readonly<Record<Scenario, Published>>;
}

const paper = (calm: Published, volatile: Published): Pick<Contender, 'paper'> => ({
  paper: { calm, volatile },
});

/** The paper's rows in its order, and then ours. */
const FIRST_GROUP: readonly Contender[] = [
  { mechanism: 'chain-mcafee', ...paper([0.33, 0.47, 0.14], [0.4, 0.45, 0.05]) },
  { mechanism: 'chain-active-mcafee', ...paper([0.24, 0.35, 0.11], [0.32, 0.37, 0.05]) },
  { mechanism: 'chain-windowed-mcafee', tuned: 'window', ...paper([0.24, 0.26, 0.02], [0.21, 0.23, 0.03]) },
  { mechanism: 'chain-clearing', tuned: 'window', ...paper([0.33, 0.34, 0.01], [0.17, 0.17, 0.01]) },
  { mechanism: 'chain-ewma', tuned: 'smoothing', ...paper([0.33, 0.35, 0.03], [0.19, 0.22, 0.03]) },
  {
    mechanism: 'chain-fixed',
    tuned: 'price',
    needsFullLength: true,
    ...paper([0.23, 0.23, 0], [0.04, 0.04, 0]),
  },
  { mechanism: 'chain-history-mcafee', tuned: 'window', ...paper([0.33, 0.34, 0.01], [0.15, 0.16, 0.01]) },
  { mechanism: 'chain-median', tuned: 'window', ...paper([0.33, 0.34, 0.01], [0.17, 0.18, 0.01]) },
  { mechanism: 'blum', ...paper([0.1, 0.1, 0], [0.02, 0.02, 0]) },
  { mechanism: 'greedy', ...paper([0.86, 0.86, 0], [0.87, 0.87, 0]) },
  { mechanism: 'open-outcry', agent: 'zip', ...paper([0.82, 0.82, 0], [0.23, 0.23, 0]) },
  { mechanism: 'chain-mcafee:variant=lenient' },
  { mechanism: 'chain-mcafee:variant=strict', tuned: 'clearEvery', truthful: true },
  { mechanism: 'posted-queue:rule=ewma', tuned: 'smoothing', truthful: true },
  { mechanism: 'posted-queue:rule=recency', tuned: 'decay', truthful: true },
];

/** Blended prices and a dealer, which the paper's conclusion asks for. */
const SECOND_GROUP: readonly Contender[] = [
  { mechanism: 'dealer-queue', truthful: true },
  { mechanism: 'chain-guided-mcafee', tuned: 'clearEvery', truthful: true },
];

/** Each group is played and listed by itself, so that adding one moves no row and keeps saved journals valid. */
export const GROUPS = [FIRST_GROUP, SECOND_GROUP];

export const CONTENDERS = GROUPS.flat();
