import type { Fill, Mechanism } from '../../sdk/index.js';
import type { Configured } from '../configure.js';
import type { Population } from '../traders/population.js';
import { watchAmbient } from '../guard/ambient.js';
import { Exchange, settlementOf } from './exchange.js';
import { Ledger } from './ledger.js';
import { PlacedOrder } from './placed-order.js';
import type { PlayedMarket } from './play-market.js';
import { fillsOf } from './public-events.js';

export interface TruthfulMarket {
  readonly population: Population;
  readonly mechanism: Configured<Mechanism>;
  readonly seed: number;
  /** The label under which the result reports every trader. */
  readonly label: string;
  readonly onFill?: (fill: Fill) => void;
}

function clearAll({ population, mechanism, seed, onFill }: TruthfulMarket): Ledger {
  const exchange = Exchange.open(mechanism, population, seed, false);
  const settlement = settlementOf(mechanism);
  const ledger = Ledger.truthful(population);
  const { size, arrivals } = population;
  let next = 0;
  for (const { first, last } of population.spans) {
    for (let period = first; period <= last; period++) {
      for (; next < size && arrivals[next] === period; next++)
        exchange.place(PlacedOrder.truthful(population, next, exchange.freezes));
      const cleared = exchange.clear(period);
      ledger.settle(cleared, settlement);
      if (onFill) for (const fill of fillsOf(cleared)) onFill(fill);
    }
  }
  return ledger;
}

/**
 * The market loop's result where everybody reports the truth on arrival. Such orders are valid and react to nothing,
 * so they need no bus and no desk. The exchange still checks all that the mechanism decides.
 */
export function playTruthfully(market: TruthfulMarket): PlayedMarket {
  const { population, mechanism, label } = market;
  const agentStats = {
    label,
    orders: population.size,
    faults: 0,
    misaddressed: 0,
    firstFault: undefined,
    readClock: false,
    watched: false,
    latency: 0,
  };
  const stopWatching = watchAmbient();
  try {
    return {
      population,
      mechanism,
      assignment: new Uint16Array(population.size),
      ledger: clearAll(market),
      agentStats: [agentStats],
    };
  } finally {
    stopWatching();
  }
}
