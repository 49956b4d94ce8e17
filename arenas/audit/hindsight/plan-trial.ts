import type { TrialKind } from '../../core/trials/trial.js';
import { isSearch, marketsAt, type AuditSource } from '../markets.js';
import { unlessForksFail } from '../../core/lies/checked-replay.js';
import { wholeReplayWork, type AuditedMarket } from '../../core/lies/whole-replay.js';
import { FULL_EFFORT, MarketSearch } from '../search/market-search.js';
import type { Effort } from '../search/trader-search.js';
import type { SearchName } from '../searches.js';
import { chooseTraders, formOf } from './sample.js';

/** A market of up to this many traders is searched whole, whatever that takes. */
const SMALL = 100;
/** The work of each search whose sample is not given, which takes a few seconds, and its limit on traders. */
const BUDGETS: Readonly<Record<SearchName, { work: number; most: number }>> = {
  hindsight: { work: 20_000_000, most: 500 },
  targeted: { work: 8_000_000, most: 2000 },
  shill: { work: 20_000_000, most: 500 },
  pair: { work: 20_000_000, most: 500 },
};
const FEWEST = 10;
/** The work limit for each trader of a default sample. */
const SAMPLED_LIMIT = 6_000_000;
/** The plan when even that limit would leave claims untried: more traders, each searched less thoroughly. */
const SHALLOW = { sample: 16, workLimit: 1_500_000 };
/** How many traders a pilot search takes: to size a sample, or only to estimate the cost. */
const [PILOT, SHORT_PILOT] = [8, 2];
/** Without forks, the sample comes from this many first arrivals, since a replay costs as much as the market before it. */
const EARLY = 200;

interface PlanSetup {
  readonly source: AuditSource;
  readonly seed: number;
  readonly sample: number | null;
  readonly names: readonly SearchName[];
  readonly mayFork: boolean;
}

/** Which traders one search takes in each market, and how much work it spends on them. */
export interface SearchPlan extends Effort {
  readonly name: SearchName;
  /** How many traders, at most. */
  readonly sample: number;
  /** The sample is drawn from this many of the first arrivals, or from all. */
  readonly amongFirst: number | null;
  /** The work that it expects in the first market. */
  readonly work: number;
}

export interface Plan {
  readonly forks: boolean;
  /** The work of one whole replay of the first market. */
  readonly wholeWork: number;
  readonly searches: readonly SearchPlan[];
}

/** The mean work for one of these traders, or ∞ if it runs into the limit. */
function pilot(search: MarketSearch, traders: Int32Array, effort: Effort, enough: number): number {
  const { replays } = search;
  let [work, searched] = [0, 0];
  for (const trader of traders) {
    search.approach(trader);
    const before = replays.work;
    const { cutShort } = search.search(trader, effort);
    if (cutShort && replays.work - before > effort.workLimit / 2) return Infinity;
    work += replays.work - before;
    searched++;
    if (work > enough) break;
  }
  return work / Math.max(1, searched);
}

function planSearch(name: SearchName, search: MarketSearch, { source, sample }: PlanSetup): SearchPlan {
  const { replays } = search;
  const { size } = replays.market.population;
  const sized = sample !== null || size <= SMALL;
  const amongFirst = name !== 'hindsight' || sized || replays.forks || size <= EARLY ? null : EARLY;
  const wideStays = size <= SMALL && !isSearch(source) ? FULL_EFFORT.wideStays : 1;
  const budget = BUDGETS[name];
  const each = pilot(
    search,
    chooseTraders(name, replays, sized ? Math.min(SHORT_PILOT, sample ?? SMALL) : PILOT, amongFirst),
    { workLimit: SAMPLED_LIMIT, wideStays },
    budget.work / 4,
  );
  const planned = (chosen: { sample: number; workLimit: number }): SearchPlan => {
    const work = Math.min(chosen.sample, size) * Math.min(each, chosen.workLimit);
    return { name, ...chosen, amongFirst, wideStays, work };
  };
  if (sized) return planned({ sample: sample ?? SMALL, workLimit: FULL_EFFORT.workLimit });
  if (each === Infinity) return planned(SHALLOW);
  const affordable = Number(Math.min(budget.most, budget.work / each).toPrecision(1));
  return planned({ sample: Math.max(FEWEST, affordable), workLimit: SAMPLED_LIMIT });
}

function planAll(market: AuditedMarket, setup: PlanSetup): Plan {
  const { population } = market;
  const searches: SearchPlan[] = [];
  let forks = setup.mayFork;
  for (const name of setup.names) {
    const [uniform] = searches;
    const covered = name === 'targeted' && uniform.amongFirst === null && uniform.sample >= population.size;
    // There may be other markets, which the uniform sample does not cover.
    if (covered) searches.push({ ...uniform, name, work: 0 });
    else if (name === 'targeted' && uniform.workLimit === SHALLOW.workLimit) {
      searches.push({ ...uniform, name, amongFirst: null });
    } else {
      const search = new MarketSearch(market, setup.mayFork, formOf(name));
      forks = search.replays.forks;
      searches.push(planSearch(name, search, setup));
    }
  }
  return { forks, wholeWork: wholeReplayWork(population), searches };
}

/** Sizes the searches by pilots in the first market. It counts work, not time, so every machine plans alike. */
export const planTrial: TrialKind<PlanSetup, Plan | null> = {
  id: 'audit/hindsight/plan-trial',
  run(setup, _index, { mechanisms: [mechanism], scenario }) {
    const { scored: population, seed } = marketsAt(setup.source, setup.seed, 0, scenario);
    return unlessForksFail(mechanism.label, setup.mayFork, () =>
      planAll({ mechanism, population, seed }, setup),
    );
  },
};
