import type { TrialKind } from '../../trials/trial.js';
import { worthKeeping } from './findings.js';
import { MarketSearch, unlessForksFail } from '../search/market-search.js';
import { marketsAt, type AuditSource } from '../markets.js';
import type { Plan } from './plan-trial.js';
import type { AuditFinding } from '../result.js';
import { sampleTraders } from './sample.js';

export interface HindsightSetup extends Plan {
  readonly source: AuditSource;
  readonly seed: number;
  readonly markets: number;
  /** A trial takes this many markets, and searches one of `parts` stretches of each one's sample. */
  readonly marketsPerTrial: number;
  readonly parts: number;
}

/** Counts that add up over trials, and the findings worth keeping. */
export interface Tally {
  traders: number;
  reports: number;
  profitable: number;
  population: number;
  trades: number;
  cutShort: number;
  findings: AuditFinding[];
}

export function emptyTally(): Tally {
  return { traders: 0, reports: 0, profitable: 0, population: 0, trades: 0, cutShort: 0, findings: [] };
}

export function addTally(total: Tally, { findings, ...counts }: Tally): void {
  for (const name of Object.keys(counts) as (keyof typeof counts)[]) total[name] += counts[name];
  if (findings.length > 0) total.findings = worthKeeping([...total.findings, ...findings]);
}

/** Searches some traders with hindsight. The result is `null` if the mechanism's forks proved faulty. */
export const trialKind: TrialKind<HindsightSetup, Tally | null> = {
  module: import.meta.url,
  run(setup, index, { mechanisms: [mechanism] }) {
    const { parts, marketsPerTrial, forks } = setup;
    const part = index % parts;
    const first = Math.floor(index / parts) * marketsPerTrial;
    const tally = emptyTally();

    const searchMarket = (market: number): void => {
      const { scored: population, seed } = marketsAt(setup.source, setup.seed, market);
      const sample = sampleTraders(
        Math.min(setup.amongFirst ?? Infinity, population.size),
        setup.sample,
        seed,
      );
      const [from, to] = [part, part + 1].map((end) => Math.floor((end * sample.length) / parts));
      if (part > 0 && from === to) return;
      const search = new MarketSearch({ mechanism, population, seed }, forks);
      if (part === 0) {
        tally.population += population.size;
        tally.trades += population.ids.filter((_, trader) => search.truthful.traded(trader)).length / 2;
      }
      for (const trader of sample.subarray(from, to)) {
        const { reports, cutShort, best } = search.search(trader);
        tally.traders++;
        tally.reports += reports;
        if (cutShort) tally.cutShort++;
        if (best) tally.profitable = tally.findings.push({ ...best, market });
      }
    };

    return unlessForksFail(mechanism.label, forks, () => {
      const last = Math.min(first + marketsPerTrial, setup.markets);
      for (let market = first; market < last; market++) searchMarket(market);
      return { ...tally, findings: worthKeeping(tally.findings) };
    });
  },
};
