import type { TrialKind } from '../../core/trials/trial.js';
import { searchedMarket, type AuditSource } from '../markets.js';
import { compareWithWhole, unlessForksFail } from '../../core/lies/checked-replay.js';
import type { AuditFinding } from '../result.js';
import { MarketSearch } from '../search/market-search.js';
import { worthKeeping } from './findings.js';
import type { SearchPlan } from './plan-trial.js';
import { chooseTraders, formOf } from './sample.js';

interface SearchSetup {
  readonly source: AuditSource;
  readonly seed: number;
  readonly plan: SearchPlan;
  /** The plan of the uniform sample. The targeted search skips the markets that it covers. */
  readonly uniform: SearchPlan;
  readonly sampleGiven: boolean;
  readonly forks: boolean;
  readonly markets: number;
  /** A trial takes this many markets, and searches one of `parts` stretches of each one's sample. */
  readonly marketsPerTrial: number;
  readonly parts: number;
}

/** Counts that add up over trials, and the findings worth keeping. */
export interface Tally {
  traders: number;
  traded: number;
  reports: number;
  profitable: number;
  population: number;
  trades: number;
  cutShort: number;
  findings: AuditFinding[];
}

export function emptyTally(): Tally {
  const counts = { traders: 0, traded: 0, reports: 0, profitable: 0, population: 0, trades: 0, cutShort: 0 };
  return { ...counts, findings: [] };
}

export function addTally(total: Tally, { findings, ...counts }: Tally): void {
  for (const name of Object.keys(counts) as (keyof typeof counts)[]) total[name] += counts[name];
  if (findings.length > 0) total.findings = worthKeeping([...total.findings, ...findings]);
}

/** Searches some traders with hindsight. The result is `null` if the mechanism's forks proved faulty. */
export const searchTrial: TrialKind<SearchSetup, Tally | null> = {
  id: 'audit/hindsight/search-trial',
  run(setup, index, { scenario, mechanisms: [mechanism] }, withFresh) {
    const { plan, uniform, parts, marketsPerTrial, forks } = setup;
    const part = index % parts;
    const first = Math.floor(index / parts) * marketsPerTrial;
    const tally = emptyTally();

    const searchMarket = async (market: number): Promise<void> => {
      const { population, seed, sample } = searchedMarket(setup.source, setup.seed, market, scenario);
      // Without forks, every replay in a larger market of a search is slow.
      const own = setup.sampleGiven || sample === undefined ? undefined : forks ? sample : 1;
      const covered = uniform.amongFirst === null && (own ?? uniform.sample) >= population.size;
      if (plan.name === 'targeted' && covered) return;

      const search = new MarketSearch({ mechanism, population, seed }, forks, formOf(plan.name));
      const truthful = search.replays.baseline;
      if (part === 0) {
        tally.population += population.size;
        tally.trades += truthful.trades();
      }
      const chosen = chooseTraders(plan.name, search.replays, own ?? plan.sample, plan.amongFirst);
      const [from, to] = [part, part + 1].map((end) => Math.floor((end * chosen.length) / parts));
      for (const trader of chosen.subarray(from, to)) {
        const { reports, cutShort, best } = search.search(trader, plan);
        tally.traders++;
        tally.reports += reports;
        if (truthful.traded(trader)) tally.traded++;
        if (cutShort) tally.cutShort++;
        if (best) tally.profitable = tally.findings.push({ ...best, market });
      }

      // State at the top of a file is shared by whole replays too. Only a fresh load shows it.
      const { witness } = search;
      await withFresh({ agents: [], mechanism: 0, seed: [] }, ({ mechanism: fresh }) => {
        if (witness && fresh.plugin !== mechanism.plugin)
          compareWithWhole({ mechanism: fresh, population, seed }, witness);
      });
    };

    return unlessForksFail(mechanism.label, forks, async () => {
      const last = Math.min(first + marketsPerTrial, setup.markets);
      for (let market = first; market < last; market++) await searchMarket(market);
      return { ...tally, findings: worthKeeping(tally.findings) };
    });
  },
};
