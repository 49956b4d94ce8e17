import { Subject } from 'rxjs';
import { configure, mechanisms, simulate } from '../../engine/index.js';
import { createRandom } from '../../sdk/index.js';

export const buyer = (id, arrival, departure, value) => ({ id, side: 'buyer', arrival, departure, value });
export const seller = (id, arrival, departure, value) => ({ id, side: 'seller', arrival, departure, value });

/** Plays a real market, and adds the orders that it accepted to the result. */
export function play(agent, traders, { mechanism = mechanisms.greedy, ...options } = {}) {
  const orders = [];
  const onEvent = ({ type, trader, period, departure, value }) => {
    if (type === 'order') orders.push({ trader, period, departure, value });
  };
  return { ...simulate({ traders, mechanism, agents: [agent], onEvent, ...options }), orders };
}

/** A market that the test itself drives, to show an agent exactly the books and fills of a worked example. */
export function scripted(agent, { params = {}, visibility = 'open', patience = 9 } = {}) {
  const market = {
    ticks$: new Subject(),
    books$: new Subject(),
    fills$: new Subject(),
    arrivals$: new Subject(),
    outcomes$: new Subject(),
    rules: { patience, visibility, settlement: 'immediate', lastPeriod: 100 },
    period: 0,
    training: false,
  };
  let sent = {};
  const strategy = agent.create({ params: configure(agent, params).params, random: createRandom(1) });
  strategy(market).subscribe(({ trader, value }) => (sent[trader] = value));

  return {
    /** Starts the next period, and returns the prices that the agent sends in it, by trader. */
    tick(...arrivals) {
      sent = {};
      market.ticks$.next({ period: ++market.period });
      for (const trader of arrivals) market.arrivals$.next(trader);
      return sent;
    },
    /** Shows this period's book, and trades written as [buyer, seller, price]. */
    clear(others, trades = []) {
      const { period } = market;
      const orders = others.map(({ id, ...order }) => ({ trader: id, ...order }));
      market.books$.next({
        period,
        bids: orders.filter(({ side }) => side === 'buyer').sort((a, b) => b.value - a.value),
        asks: orders.filter(({ side }) => side === 'seller').sort((a, b) => a.value - b.value),
      });
      for (const [buyer, seller, price] of trades) {
        market.fills$.next({ period, buyer, seller, buyerPrice: price, sellerPrice: price });
      }
    },
  };
}
