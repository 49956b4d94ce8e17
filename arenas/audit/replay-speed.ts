import { MarketSearch } from './market-search.js';
import { sampleTraders } from './sample.js';
import { replayWhole, type AuditedMarket } from './whole-replay.js';

/** Misreports tried per second of CPU time, in each way. */
export interface ReplaySpeeds {
  /** By the audit's own search, with its truthful play of the market and its confirmations. */
  readonly short: number;
  /** With a whole replay through the engine for each. */
  readonly whole: number;
}

/** @param work - Returns how many misreports it tried. */
function perCpuSecond(work: () => number): number {
  const start = process.cpuUsage();
  const reports = work();
  const { user, system } = process.cpuUsage(start);
  return reports / ((user + system) / 1e6);
}

/** For the benchmark: searches `traders` traders of a market, and replays it whole for one lie of each. */
export function measureReplaySpeeds(market: AuditedMarket, traders = 40): ReplaySpeeds {
  const { population, seed } = market;
  const sample = sampleTraders(population.size, traders, seed);
  return {
    short: perCpuSecond(() => {
      const search = new MarketSearch(market, true);
      return sample.reduce((reports, trader) => reports + search.search(trader).reports, 0);
    }),
    whole: perCpuSecond(() => {
      for (const trader of sample) {
        const { arrival, departure, value } = population.trader(trader);
        replayWhole(market, { trader, claim: { arrival, departure, value: 0.95 * value } });
      }
      return sample.length;
    }),
  };
}
