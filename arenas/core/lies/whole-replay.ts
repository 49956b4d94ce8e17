import { filter, merge, mergeMap, type Observable } from 'rxjs';
import { report } from '../../../agents/reporting.js';
import { PluginError, type Configured } from '../../../engine/index.js';
import {
  pausesOf,
  playMarket,
  Population,
  populationOf,
  Seat,
  type Ledger,
  type MarketSetup,
} from '../../../engine/internal.js';
import type { Market, Mechanism, Order, Strategy } from '../../../sdk/index.js';
import type { FieldOrder } from './field-orders.js';
import { claimsOf, shillsOf, type Lie, type Report, type Ending } from './lie.js';

/** One market, with its lotteries fixed. */
export interface AuditedMarket {
  readonly mechanism: Configured<Mechanism>;
  readonly population: Population;
  readonly seed: number;
  /** What the traders send, in order of period. Without it, each tells the truth. */
  readonly orders?: readonly FieldOrder[];
}

/** Who watches a replay. */
export type Observers = Pick<MarketSetup, 'onFill' | 'onEvent' | 'skipBooks' | 'explain' | 'onFigure'>;

export const periodsPlayed = ({ spans }: Population): number =>
  spans.reduce((sum, { first, last }) => sum + last - first + 1, 0);

/** About what a whole replay costs, in the unit of a short one's work. Long stays make books and histories long. */
export function wholeReplayWork(population: Population): number {
  const { size, patience } = population;
  return 300 + 5 * (size + periodsPlayed(population)) + size * (Math.min(patience, size) >> 3);
}

export function endingOf(ledger: Ledger, trader: number): Ending {
  const outcome = ledger.outcome(trader);
  const { status, period, utility } = outcome;
  return { status, period, price: outcome.status === 'traded' ? outcome.price : null, utility };
}

/** Sends recorded orders again, each in its period. One whose trader has already left is rejected, and does no harm. */
function sendAgain(
  streams: Market,
  orders: readonly FieldOrder[],
  ids: readonly string[],
): Observable<Order> {
  let next = 0;
  return pausesOf(streams).pipe(
    mergeMap(() => {
      const from = next;
      while (orders[next]?.period === streams.period) next++;
      return orders.slice(from, next).map(({ trader, departure, value, withdraw }) => ({
        trader: ids[trader],
        departure,
        value,
        withdraw,
      }));
    }),
  );
}

/** Plays the whole market through the real engine, agents and bus included. Only the liars' orders change. */
export function replayWhole(market: AuditedMarket, lie: Lie = [], observers?: Observers): Ledger {
  const { mechanism, population, seed, orders } = market;
  const claims = claimsOf(lie);
  const strategy: Strategy = (streams) => {
    const reports = report(streams, (trader) =>
      claims.has(trader.id) ? { ...trader, ...claims.get(trader.id) } : trader,
    );
    if (!orders) return reports;
    return merge(
      reports.pipe(filter(({ trader }) => claims.has(trader))),
      sendAgain(streams, orders, population.ids).pipe(filter(({ trader }) => !claims.has(trader))),
    );
  };
  const seats = [Seat.of('audit', strategy)];
  const assignment = new Uint16Array(population.size);
  return playMarket({ mechanism, population, seed, seats, assignment, training: false, ...observers }).ledger;
}

/** A shill joins the traders, and like any lie leaves the periods that are played as they were. */
function withShills(population: Population, lie: Lie): Population {
  const shills = shillsOf(lie);
  if (shills.length === 0) return population;
  const { patience, prior, spans } = population;
  const joined = populationOf([...population.traders(), ...shills], population);
  return new Population(joined, patience, prior, spans);
}

const reportText = ({ id, claim }: Report): string =>
  `${id} claim periods ${claim.arrival} to ${claim.departure} and a value of ${claim.value}`;

/** Replays the whole market with a lie, shills included. Gives the ending of any id. */
export function playLie(market: AuditedMarket, lie: Lie, observers?: Observers): (id: string) => Ending {
  const population = withShills(market.population, lie);
  try {
    const ledger = replayWhole({ ...market, population }, lie, observers);
    return (id) => endingOf(ledger, population.indexOf(id) as number);
  } catch (error) {
    if (lie.length === 0 || !(error instanceof PluginError)) throw error;
    // Any orders past the second are true ones, of partners whom the search was watching.
    const cause = `The replay had ${lie.slice(0, 2).map(reportText).join(', and ')}.`;
    throw new PluginError(error.plugin, `${error.problem} (${cause})`, { cause: error.cause });
  }
}
