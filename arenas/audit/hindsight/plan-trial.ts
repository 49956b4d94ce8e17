import type { TrialKind } from '../../trials/trial.js';
import { MarketSearch, unlessForksFail } from '../search/market-search.js';
import { marketsAt, type AuditSource } from '../markets.js';
import { sampleTraders } from './sample.js';

/** A market of up to this many traders is searched whole, whatever that takes. */
const SMALL = 100;
/** The work of a search whose sample is not given. It is some seconds' worth. */
const WORK = 20_000_000;
const PILOT = 8;
const FEWEST = 10;
const MOST = 500;
/** Without forks a replay costs as much as the market before it, so the sample comes from its start. */
const EARLY = 200;

export interface PlanSetup {
  readonly source: AuditSource;
  readonly seed: number;
  readonly sample: number | null;
  readonly mayFork: boolean;
}

/** Whom to search in each market. */
export interface Plan {
  /** How many traders, at most. */
  readonly sample: number;
  /** They are drawn from this many of the first arrivals, or from all. */
  readonly amongFirst: number | null;
  readonly forks: boolean;
}

function affordableSample(search: MarketSearch, pool: number, seed: number): number {
  let work = 0;
  let searched = 0;
  for (const trader of sampleTraders(pool, PILOT, seed)) {
    search.approach(trader);
    const before = search.work;
    search.search(trader);
    work += search.work - before;
    searched++;
    if (work * FEWEST > WORK * PILOT) break;
  }
  const affordable = Number(((WORK * searched) / work).toPrecision(1));
  return Math.max(FEWEST, Math.min(MOST, affordable));
}

/** Sizes the search by a pilot in the first market. It counts work, not time, so every machine plans alike. */
export const trialKind: TrialKind<PlanSetup, Plan | null> = {
  module: import.meta.url,
  run({ source, seed: commandSeed, sample, mayFork }, _index, { mechanisms: [mechanism] }) {
    const { scored: population, seed } = marketsAt(source, commandSeed, 0);
    return unlessForksFail(mechanism.label, mayFork, () => {
      const search = new MarketSearch({ mechanism, population, seed }, mayFork);
      const { forks } = search;
      const { size } = population;
      if (sample !== null || size <= SMALL) return { sample: sample ?? SMALL, amongFirst: null, forks };
      const amongFirst = forks || size <= EARLY ? null : EARLY;
      return { sample: affordableSample(search, amongFirst ?? size, seed), amongFirst, forks };
    });
  },
};
