import { report } from '../../agents/reporting.js';
import type { Configured } from '../../engine/configure.js';
import { PluginError } from '../../engine/errors.js';
import type { Ledger } from '../../engine/market/ledger.js';
import { playMarket } from '../../engine/market/play-market.js';
import type { Population } from '../../engine/traders/population.js';
import type { Fill, Mechanism, Strategy } from '../../sdk/index.js';
import type { Claim, Ending } from './result.js';

/** One market, with its lotteries fixed. */
export interface AuditedMarket {
  readonly mechanism: Configured<Mechanism>;
  readonly population: Population;
  readonly seed: number;
}

/** A claim, and the index of the trader who makes it. */
export interface Misreport {
  readonly trader: number;
  readonly claim: Claim;
}

export function endingOf(ledger: Ledger, trader: number): Ending {
  const outcome = ledger.outcome(trader);
  const { status, period, utility } = outcome;
  return { status, period, price: outcome.status === 'traded' ? outcome.price : null, utility };
}

/** Plays the whole market through the real engine, agents and bus included. All but the liar are truthful. */
export function replayWhole(market: AuditedMarket, lie?: Misreport, onFill?: (fill: Fill) => void): Ledger {
  const { mechanism, population, seed } = market;
  const id = lie && population.ids[lie.trader];
  const strategy: Strategy = (streams) =>
    report(streams, (trader) => (trader.id === id ? { ...trader, ...lie?.claim } : trader));
  const players = [{ label: 'audit', strategy }];
  const deal = new Uint16Array(population.size);
  try {
    return playMarket({ mechanism, population, seed, players, deal, training: false, onFill }).ledger;
  } catch (error) {
    if (!lie || !(error instanceof PluginError)) throw error;
    const { arrival, departure, value } = lie.claim;
    const cause = `The audit had ${id} claim periods ${arrival} to ${departure} and a value of ${value}.`;
    throw new PluginError(error.plugin, `${error.problem} (${cause})`, { cause: error.cause });
  }
}
