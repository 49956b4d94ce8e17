// Plain versions of strict Chain and the posted queue, each with switches that plant one fault.
import { matchingRules } from '../../../engine/index.js';
import { defineMechanism, forkable } from '../../../sdk/index.js';

const worse = ({ side }, prices) => (side === 'buyer' ? Math.max(0, ...prices) : Math.min(...prices));
const meets = ({ side, value }, price) => (side === 'buyer' ? value >= price : value <= price);
const mean = (orders) => orders.reduce((sum, { value }) => sum + value, 0) / orders.length;
const copyLists = (state) => ({ ...state, past: [...state.past], admitted: new Map(state.admitted) });

export function strictMcafee(fault?) {
  return defineMechanism({
    name: `strict-${fault ?? 'control'}`,
    settlement: 'delayed',
    create({ rules, lottery, prior }) {
      const reach = fault === 'no-admission' ? 0 : rules.patience - (fault === 'short-window' ? 1 : 0);
      const match = (orders, period) => {
        const draw = ({ trader }) => lottery.draw(lottery.ticket(trader), period);
        const drawn = orders.toSorted((a, b) => draw(a) - draw(b));
        const [bids, asks] = ['buyer', 'seller'].map((side) => drawn.filter((order) => order.side === side));
        return matchingRules.mcafee.match({ bids, asks, params: {}, prior, memory: undefined });
      };
      const priceIn = ({ period, active }, order) => {
        const best = { ...order, value: order.side === 'buyer' ? 1e300 : 0 };
        const won = match([...active, best], period).find((pair) => pair[order.side] === best);
        return won ? won[`${order.side}Price`] : order.side === 'buyer' ? Infinity : -Infinity;
      };

      return forkable({ past: [], admitted: new Map() }, copyLists, (state, { period, book, arrivals }) => {
        for (const order of arrivals) {
          const skipped = state.past.filter((round) => round.period >= order.departure - reach);
          const price = worse(
            order,
            skipped.map((round) => priceIn(round, order)),
          );
          if (meets(order, price)) state.admitted.set(order, price);
        }
        const active = book.filter((order) => state.admitted.has(order));
        state.past.push({ period, active });
        const matches = match(active, period).map(({ buyer, seller, buyerPrice, sellerPrice }) => ({
          buyer,
          seller,
          buyerPrice: fault === 'own-bid' ? buyer.value : Math.max(buyerPrice, state.admitted.get(buyer)),
          sellerPrice: Math.min(sellerPrice, state.admitted.get(seller)),
        }));
        const losers = active.filter((order) => !matches.some((pair) => pair[order.side] === order));
        const refused = arrivals.filter((order) => !state.admitted.has(order));
        return { matches, refused, pricedOut: fault === 'losers-stay' ? [] : losers };
      });
    },
  });
}

/** Its price rule is `ewma` with a smoothing of 0.5. */
export function queue(fault?) {
  return defineMechanism({
    name: `queue-${fault ?? 'control'}`,
    settlement: 'delayed',
    create({ rules, lottery, prior }) {
      const start = { past: [], left: [], price: prior.typical };
      return forkable(start, copyLists, (state, { period, book, arrivals }) => {
        const worst = (order) =>
          worse(
            order,
            state.past
              .filter((posted) => posted.period >= order.departure - rules.patience)
              .map(({ price }) => price),
          );
        const refused = arrivals.filter((order) => !meets(order, worst(order)));
        const live = book.filter((order) => !refused.includes(order));
        const evidence = fault === 'live-book' ? live : [...state.left, ...refused];
        if (evidence.length > 0) state.price = (state.price + mean(evidence)) / 2;
        state.past.push({ period, price: state.price });

        const pricedOut = live.filter((order) => !meets(order, state.price));
        const draw = ({ trader }) => lottery.draw(lottery.ticket(trader), 0);
        const direction = fault === 'latest-first' ? -1 : 1;
        const line = live
          .filter((order) => meets(order, state.price))
          .sort((a, b) => direction * (a.arrival - b.arrival) || draw(a) - draw(b));
        const [bids, asks] = ['buyer', 'seller'].map((side) => line.filter((order) => order.side === side));
        const matches = bids.slice(0, asks.length).map((buyer, turn) => ({
          buyer,
          seller: asks[turn],
          buyerPrice: worst(buyer),
          sellerPrice: worst(asks[turn]),
        }));
        const traded = matches.flatMap(({ buyer, seller }) => [buyer, seller]);
        state.left = live.filter(
          (order) => pricedOut.includes(order) || traded.includes(order) || order.departure === period,
        );
        return { matches, refused, pricedOut };
      });
    },
  });
}
