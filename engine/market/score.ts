import type { Trader } from '../../sdk/index.js';
import { Sum } from '../sum.js';
import { Status, STATUSES, type TraderStatus } from './ledger.js';
import type { PlayedMarket } from './play-market.js';

/** How well a market did, by true types. The shares are `null` when the optimum is 0. */
export interface MarketScore {
  /** How many traders took part. */
  readonly traders: number;
  /** How many pairs traded. An item that went through a dealer's stock to a buyer counts once. */
  readonly trades: number;
  /** The most surplus that any matching could give, with hindsight. */
  readonly optimum: number;
  /** The traders' true utilities plus the auctioneer's takings. */
  readonly surplus: number;
  /** The buyers' true utilities. */
  readonly buyerUtility: number;
  /** The sellers' true utilities. */
  readonly sellerUtility: number;
  /** What buyers paid less what sellers received. */
  readonly takings: number;
  /** Surplus as a share of the optimum. */
  readonly allocative: number | null;
  /** `allocative` less `revenue`: the traders' share of the optimum. */
  readonly net: number | null;
  /** Takings as a share of the optimum. */
  readonly revenue: number | null;
  /** How many traders ended in each way. */
  readonly statuses: Readonly<Record<TraderStatus, number>>;
}

/** How one agent did in one market. */
export interface AgentScore {
  /** Its label. */
  readonly agent: string;
  /** How many traders it acted for. */
  readonly traders: number;
  /** How many of them traded. */
  readonly traded: number;
  /** The periods from true arrival to match, summed over those who traded. */
  readonly totalWait: number;
  /** Its traders' true utility. */
  readonly utility: number;
  /** The part of that which its buyers earned. */
  readonly buyerUtility: number;
  /** The part that its sellers earned. */
  readonly sellerUtility: number;
  /** How many of its traders ended in each way. */
  readonly statuses: Readonly<Record<TraderStatus, number>>;
  /** Its valid orders, revisions included. */
  readonly orders: number;
  /** Its rejected orders. */
  readonly faults: number;
  /** Why the first of them was rejected. */
  readonly firstFault: string | null;
}

/** A trader's true type, and what became of it. */
export interface TraderOutcome extends Trader {
  /** The label of the agent that acted for it. */
  readonly agent: string;
  /** `traded`, or why not. */
  readonly status: TraderStatus;
  /** The period in which it traded or left. */
  readonly period: number;
  /** What it paid or received, if it traded. */
  readonly price: number | null;
  /** Its true utility. */
  readonly utility: number;
}

const byStatus = (counts: readonly number[]): MarketScore['statuses'] =>
  Object.fromEntries(STATUSES.map((status, at) => [status, counts[at]])) as MarketScore['statuses'];

export function scoreMarket({ population, ledger }: PlayedMarket): MarketScore {
  const { size, buys, optimum } = population;
  const counts = STATUSES.map(() => 0);
  const [surplus, buyers, sellers, takings] = [new Sum(), new Sum(), new Sum(), new Sum()];
  for (let trader = 0; trader < size; trader++) {
    counts[ledger.statuses[trader]]++;
    if (!ledger.traded(trader)) continue;
    const price = ledger.prices[trader];
    (buys[trader] ? buyers : sellers).add(ledger.utility(trader));
    takings.add(buys[trader] ? price : -price);
    surplus.add(ledger.surplus(trader));
  }
  const share = (money: number): number | null => (optimum > 0 ? money / optimum : null);
  const allocative = share(surplus.total);
  const revenue = share(takings.total);
  return {
    traders: size,
    trades: ledger.trades(),
    optimum,
    surplus: surplus.total,
    buyerUtility: buyers.total,
    sellerUtility: sellers.total,
    takings: takings.total,
    allocative,
    net: allocative === null || revenue === null ? null : allocative - revenue,
    revenue,
    statuses: byStatus(counts),
  };
}

export function scoreAgents({ population, ledger, assignment, agentStats }: PlayedMarket): AgentScore[] {
  const tallies = agentStats.map(() => ({
    counts: STATUSES.map(() => 0),
    totalWait: 0,
    utility: new Sum(),
    sellers: new Sum(),
    buyers: new Sum(),
  }));
  for (let trader = 0; trader < population.size; trader++) {
    const tally = tallies[assignment[trader]];
    tally.counts[ledger.statuses[trader]]++;
    if (!ledger.traded(trader)) continue;
    const utility = ledger.utility(trader);
    tally.totalWait += ledger.periods[trader] - population.arrivals[trader];
    tally.utility.add(utility);
    (population.buys[trader] ? tally.buyers : tally.sellers).add(utility);
  }
  return agentStats.map(({ label, orders, faults, firstFault }, seat) => {
    const { counts, totalWait, utility, buyers, sellers } = tallies[seat];
    return {
      agent: label,
      traders: counts.reduce((sum, count) => sum + count),
      traded: counts[Status.traded],
      totalWait,
      utility: utility.total,
      buyerUtility: buyers.total,
      sellerUtility: sellers.total,
      statuses: byStatus(counts),
      orders,
      faults,
      firstFault: firstFault ?? null,
    };
  });
}

/** Every trader's outcome, by arrival and then by id. */
export function* traderOutcomes({
  population,
  ledger,
  assignment,
  agentStats,
}: PlayedMarket): Generator<TraderOutcome> {
  for (let trader = 0; trader < population.size; trader++) {
    const { id, side, arrival, departure, value } = population.trader(trader);
    yield {
      id,
      side,
      agent: agentStats[assignment[trader]].label,
      arrival,
      departure,
      value,
      status: STATUSES[ledger.statuses[trader]],
      period: ledger.periods[trader],
      price: ledger.traded(trader) ? ledger.prices[trader] : null,
      utility: ledger.utility(trader),
    };
  }
}
