import { populationOf, Status, Sum, type PlayedMarket, type Population } from '../../../engine/internal.js';
import { amount } from '../../core/format.js';
import { dealerEvidence, type DealerEvidence } from './dealer-evidence.js';

/** A claim is out of scale at this many times the values around it, or at this small a part of its own. */
export const SCALE = 5;
/** When a market hardly trades, a claim this factor beyond the values around it is named as a possible cause. */
const FAR = 1.4;
/** The values around a claim are those of this many arrivals on either side. */
const NEIGHBOURS = 25;
/** A market hardly trades below this share of the optimum's trades. */
export const THIN = 0.1;
/** Quotes are to blame if, with hindsight, they allow less than this share of the optimum's trades. */
const UNCROSSED = 0.25;
/** The cap on a utility, which keeps its fourth power finite. */
const LARGEST = 1e60;

/** What one agent did, as counts of traders unless a field says otherwise. */
export interface AgentEvidence {
  traders: number;
  trades: number;
  lies: number;
  silent: number;
  rejected: number;
  /** Those whose every order was lost to latency. */
  late?: number;
  huge: number;
  tiny: number;
  far: number;
  /** What its traders paid beyond their values or got short of their costs, in the optimum per trader. */
  overpaid: number;
  /** The sums of the second and fourth powers of their utilities, in the same unit. */
  squares: number;
  fourths: number;
  /** Plays in which it read the clock. */
  clockReads: number;
  /** Plays that were repeated, and in which it then gave other orders. */
  unrepeatable?: number;
  hugeExample?: string;
  tinyExample?: string;
  farExample?: string;
  firstFault?: string;
}

/** Why traders went unserved. They are counted only in plays that hardly traded. */
export type Obstacle = 'refused' | 'pricedOut' | 'expired' | 'unordered' | 'uncrossed';

/** Evidence on owners who trade with themselves. Only a market with owners has it. */
export interface SelfTradeEvidence {
  readonly surplus?: number;
  /** The part of it from trades whose buyer and seller have the same owner. */
  readonly selfSurplus?: number;
}

export interface MarketEvidence extends Partial<Record<Obstacle, number>>, DealerEvidence, SelfTradeEvidence {
  trades: number;
  optimalTrades: number;
}

/** What notices are drawn from. It is plain JSON, and adds up over plays. */
export interface Evidence {
  readonly market: MarketEvidence;
  /** By seat. */
  readonly agents: readonly AgentEvidence[];
}

export const noEvidence = (): AgentEvidence => ({
  traders: 0,
  trades: 0,
  lies: 0,
  silent: 0,
  rejected: 0,
  huge: 0,
  tiny: 0,
  far: 0,
  overpaid: 0,
  squares: 0,
  fourths: 0,
  clockReads: 0,
});

/** Adds the numbers, and keeps the first of each example. */
export function summed<Part extends object>(total: Part | undefined, more: Part): Part {
  const sum: Record<string, unknown> = { ...total };
  for (const [field, added] of Object.entries(more)) {
    sum[field] = typeof added === 'number' ? ((sum[field] as number) ?? 0) + added : (sum[field] ?? added);
  }
  return sum as Part;
}

export function addEvidence(total: Evidence | undefined, more: Evidence): Evidence {
  return {
    market: summed(total?.market, more.market),
    agents: more.agents.map((agent, seat) => summed(total?.agents[seat], agent)),
  };
}

type Excess = 'huge' | 'tiny' | 'far';

/** Whether a claim is huge, tiny or far off. Values drift, so it is compared with those of nearby arrivals. */
function excessOf({ values }: Population, trader: number, claim: number): Excess | undefined {
  const own = values[trader];
  if (SCALE * claim < own) return 'tiny';
  if (claim <= FAR * own && FAR * claim >= own) return undefined;
  let [least, most] = [own, own];
  for (const value of values.subarray(Math.max(0, trader - NEIGHBOURS), trader + NEIGHBOURS + 1)) {
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  if (most > 0 && claim > SCALE * most) return 'huge';
  return claim > FAR * most || FAR * claim < least ? 'far' : undefined;
}

function claimText({ buys, values }: Population, trader: number, claim: number): string {
  const [order, worth] = buys[trader] ? ['a bid', 'value'] : ['an ask', 'cost'];
  return `${order} of ${amount(claim)} for a ${worth} of ${amount(values[trader])}`;
}

/** Leaves out an agent's odd claims if it watches the market, and may have been copying another agent's. */
function unprompted(traders: readonly number[], { ledger, assignment, agentStats }: PlayedMarket): number[] {
  const firsts = agentStats.map(() => Infinity);
  for (const trader of traders)
    firsts[assignment[trader]] = Math.min(firsts[assignment[trader]], ledger.claimed.arrivals[trader]);
  const prompted = agentStats.map(({ watched }, seat) =>
    watched ? Math.min(...firsts.toSpliced(seat, 1)) : Infinity,
  );
  return traders.filter((trader) => ledger.periods[trader] < prompted[assignment[trader]]);
}

/** What each agent did in one play, by seat. */
export function agentEvidence(played: PlayedMarket): AgentEvidence[] {
  const { population, ledger, assignment, agentStats } = played;
  const excessive: Record<Excess, number[]> = { huge: [], tiny: [], far: [] };
  const { size, buys, values, optimum } = population;
  const inUnits = (money: number): number =>
    optimum > 0 ? Math.min(LARGEST, (Math.abs(money) / optimum) * size) : 0;
  const agents = agentStats.map(({ readClock, firstFault, unrepeatable }): AgentEvidence =>
    Object.assign(
      noEvidence(),
      { clockReads: Number(readClock), firstFault },
      unrepeatable && { unrepeatable: 1 },
    ),
  );
  for (let trader = 0; trader < size; trader++) {
    const agent = agents[assignment[trader]];
    const status = ledger.statuses[trader];
    agent.traders++;
    if (status === Status.traded) {
      const utility = inUnits(ledger.utility(trader));
      const square = utility * utility;
      const overpaid = (ledger.prices[trader] - values[trader]) * (buys[trader] ? 1 : -1);
      agent.trades++;
      agent.squares += square;
      agent.fourths += square * square;
      if (overpaid > 0) agent.overpaid += inUnits(overpaid);
    }
    const lostOnTheWay = status === Status.expired && ledger.claimed.arrivals[trader] === 0;
    if (lostOnTheWay) agent.late = (agent.late ?? 0) + 1;
    if (lostOnTheWay || ledger.toldTruth(trader, agentStats[assignment[trader]].latency)) continue;
    agent.lies++;
    if (status === Status.noOrder) agent.silent++;
    else if (status === Status.invalidOrder) agent.rejected++;
    else {
      const excess = excessOf(population, trader, ledger.claimed.values[trader]);
      if (excess) excessive[excess].push(trader);
    }
  }
  // An order that names no trader leaves its trader as if there had been none.
  agents.forEach((agent, seat) => {
    const unnamed = Math.min(agent.silent, agentStats[seat].misaddressed);
    agent.silent -= unnamed;
    agent.rejected += unnamed;
  });
  for (const excess of ['huge', 'tiny', 'far'] as const) {
    for (const trader of unprompted(excessive[excess], played)) {
      const agent = agents[assignment[trader]];
      agent[excess]++;
      agent[`${excess}Example`] ??= claimText(population, trader, ledger.claimed.values[trader]);
    }
  }
  return agents;
}

export function selfTradeEvidence({ population, ledger }: PlayedMarket): SelfTradeEvidence {
  if (!ledger.selfTrades) return {};
  const [all, own] = [new Sum(), new Sum()];
  for (let trader = 0; trader < population.size; trader++)
    if (ledger.traded(trader)) all.add(ledger.surplus(trader));
  for (const trader of ledger.selfTrades.traders) own.add(ledger.surplus(trader));
  return { surplus: all.total, selfSurplus: own.total };
}

function marketEvidence(played: PlayedMarket): MarketEvidence {
  const { population, ledger } = played;
  const { size, optimalTrades } = population;
  const activity = {
    trades: ledger.trades(),
    optimalTrades,
    ...dealerEvidence(played),
    ...selfTradeEvidence(played),
  };
  if (activity.trades >= THIN * optimalTrades) return activity;

  const claims = population.traders().flatMap((truth, trader) => {
    const claim = ledger.lastClaim(trader);
    return claim ? [{ ...truth, ...claim }] : [];
  });
  const unordered = size - claims.length;
  if (populationOf(claims, population).optimalTrades < UNCROSSED * optimalTrades) {
    // With one side silent, there is nothing for the other's quotes to cross.
    return unordered > size / 3 ? { ...activity, unordered } : { ...activity, uncrossed: size - unordered };
  }
  const counts = new Array<number>(Object.keys(Status).length).fill(0);
  for (let trader = 0; trader < size; trader++) counts[ledger.statuses[trader]]++;
  const [refused, pricedOut, expired] = [Status.refused, Status.pricedOut, Status.expired].map(
    (at) => counts[at],
  );
  return { ...activity, refused, pricedOut, expired, unordered };
}

export const evidenceOf = (played: PlayedMarket): Evidence => ({
  market: marketEvidence(played),
  agents: agentEvidence(played),
});
