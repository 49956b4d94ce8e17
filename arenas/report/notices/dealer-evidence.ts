import { mayNotBuy, paramsCopy, Status, type PlayedMarket } from '../../../engine/internal.js';

/** What a dealer did. Each field is absent unless some play gave cause for it. */
export interface DealerEvidence {
  /** The share of the optimum that it lost on unsold stock, times `optimalTrades` so that markets add up. */
  readonly unsold?: number;
  /** The trades of the plays in which it bought nothing. */
  readonly idleTrades?: number;
  /** In how many of those plays a seller waited whom it could not pay. */
  readonly cashless?: number;
}

/** What the items that a dealer was left with cost their sellers, as a share of the optimum. */
function unsoldShare({ population: { ids, buys, values, optimum }, ledger }: PlayedMarket): number {
  const traded = [...ids.keys()].filter((trader) => ledger.traded(trader));
  // From the end, each buyer takes the item of a seller no later than itself.
  traded.sort((a, b) => ledger.periods[b] - ledger.periods[a] || buys[b] - buys[a]);
  let owed = 0;
  const last = traded.filter((trader) => {
    if (buys[trader]) owed++;
    else if (owed === 0) return true;
    else owed--;
    return false;
  });
  return optimum > 0 ? last.reduce((cost, seller) => cost + values[seller], 0) / optimum : 0;
}

/** Whether a dealer had less than an item's price when a seller first had to wait. */
function lackedCash({ population: { size, buys, prior }, ledger }: PlayedMarket, capital: number): boolean {
  const { claimed, periods, prices, statuses } = ledger;
  let [first, ask] = [Infinity, 0];
  for (let trader = 0; trader < size; trader++) {
    const arrival = claimed.arrivals[trader];
    if (buys[trader] || arrival === 0 || arrival >= first) continue;
    if (statuses[trader] === Status.expired || periods[trader] > arrival)
      [first, ask] = [arrival, claimed.values[trader]];
  }
  if (first === Infinity) return false;
  let cash = capital;
  for (let trader = 0; trader < size; trader++)
    if (ledger.traded(trader) && periods[trader] <= first) cash += (buys[trader] ? 1 : -1) * prices[trader];
  // A mechanism does not show the price that it would have paid, so the typical value stands in for it.
  return cash < Math.max(ask, prior.typical);
}

export function dealerEvidence(played: PlayedMarket): DealerEvidence {
  const { population, mechanism, ledger } = played;
  if (!mechanism.plugin.capital) return {};
  if (ledger.dealerBought > ledger.dealerSold)
    return { unsold: population.optimalTrades * unsoldShare(played) };
  if (ledger.dealerBought > 0) return {};
  const params = paramsCopy(mechanism);
  const cashless = !mayNotBuy(params) && lackedCash(played, mechanism.plugin.capital(params));
  return { idleTrades: ledger.trades(), cashless: Number(cashless) };
}
