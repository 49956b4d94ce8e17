// Faults planted in the two repairs: by switches in plain versions of them, or by a leak around the built-in ones.
import { configure, matchingRules, mechanisms } from '../../../engine/index.js';
import { defineMechanism, forkable } from '../../../sdk/index.js';

const worse = ({ side }, prices) => (side === 'buyer' ? Math.max(0, ...prices) : Math.min(...prices));
const meets = ({ side, value }, price) => (side === 'buyer' ? value >= price : value <= price);
const mean = (orders) => orders.reduce((sum, { value }) => sum + value, 0) / orders.length;
const copyLists = (state) => ({ ...state, past: [...state.past], admitted: new Map(state.admitted) });
const recent = (past, period, { patience }) => past.filter((round) => round.period >= period - patience);
const settlementOf = (fault) => (fault === 'settles-at-once' ? 'immediate' : 'delayed');

/** How many periods before its departure an order's admission price starts. */
function reachOf(fault, { patience }, { side, arrival, departure }) {
  if (fault === 'no-admission' || (fault === 'sellers-walk-in' && side === 'seller'))
    return departure - arrival;
  return patience - (fault === 'short-window' && departure - arrival < patience ? 1 : 0);
}

export function strictMcafee(fault?) {
  return defineMechanism({
    name: `strict-${fault ?? 'control'}`,
    settlement: settlementOf(fault),
    create({ rules, lottery, prior }) {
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
          const skipped = state.past.filter(
            (round) => round.period >= order.departure - reachOf(fault, rules, order),
          );
          const price = worse(
            order,
            skipped.map((round) => priceIn(round, order)),
          );
          if (meets(order, price)) state.admitted.set(order, price);
        }
        const active = book.filter((order) => state.admitted.has(order));
        state.past = [...recent(state.past, period, rules), { period, active }];
        state.admitted = new Map(active.map((order) => [order, state.admitted.get(order)]));
        const matches = match(active, period).map(({ buyer, seller, buyerPrice, sellerPrice }) => ({
          buyer,
          seller,
          buyerPrice: fault === 'own-bid' ? buyer.value : Math.max(buyerPrice, state.admitted.get(buyer)),
          sellerPrice: fault === 'own-ask' ? seller.value : Math.min(sellerPrice, state.admitted.get(seller)),
        }));
        const losers = active.filter((order) => !matches.some((pair) => pair[order.side] === order));
        const refused = arrivals.filter((order) => !state.admitted.has(order));
        return { matches, refused, pricedOut: fault === 'losers-stay' ? [] : losers };
      });
    },
  });
}

const RANKS = {
  'latest-first': ({ arrival }) => -arrival,
  'best-first': ({ side, value }) => (side === 'buyer' ? -value : value),
  'leavers-first': ({ departure }) => departure,
};

/** Its price rule is `ewma` with a smoothing of 0.5. */
export function queue(fault?) {
  return defineMechanism({
    name: `queue-${fault ?? 'control'}`,
    settlement: settlementOf(fault),
    create({ rules, lottery, prior }) {
      const start = { past: [], left: [], price: prior.typical };
      return forkable(start, copyLists, (state, { period, book, arrivals }) => {
        const worst = (order) =>
          worse(
            order,
            state.past
              .filter((posted) => posted.period >= order.departure - reachOf(fault, rules, order))
              .map(({ price }) => price),
          );
        const refused = arrivals.filter((order) => !meets(order, worst(order)));
        const live = book.filter((order) => !refused.includes(order));
        const evidence =
          fault === 'live-book' ? live : [...state.left, ...(fault === 'new-orders' ? arrivals : refused)];
        if (evidence.length > 0) state.price = (state.price + mean(evidence)) / 2;
        state.past = [...recent(state.past, period, rules), { period, price: state.price }];

        const pricedOut = live.filter((order) => !meets(order, state.price));
        const draw = ({ trader }) => lottery.draw(lottery.ticket(trader), 0);
        const rank = RANKS[fault] ?? (({ arrival }) => arrival);
        const line = live
          .filter((order) => meets(order, state.price))
          .sort((a, b) => rank(a) - rank(b) || draw(a) - draw(b));
        const [bids, asks] = ['buyer', 'seller'].map((side) => line.filter((order) => order.side === side));
        const matches = bids.slice(0, asks.length).map((buyer, turn) => ({
          buyer,
          seller: asks[turn],
          buyerPrice: fault === 'price-of-the-day' ? state.price : worst(buyer),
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

export const STRICT = configure(mechanisms['chain-ewma'], { variant: 'strict' });
export const QUEUE = configure(mechanisms['posted-queue']);

/**
 * A built-in repair in which a winning bid gets 2% off if `leaks` says so.
 *
 * @param leaks - Is given the bid, and the `period`, `book`, earlier `trades`, the seller's `price`, a lottery `draw` and `notes`, a
 *   map that forks wrongly share.
 */
export function leaky({ plugin, params }, leaks) {
  return defineMechanism({
    name: 'leaky',
    settlement: 'delayed',
    create(context) {
      const { lottery } = context;
      const notes = new Map();
      const start = { auction: plugin.create({ ...context, params }), trades: 0 };
      const copy = ({ auction, trades }) => ({ auction: auction.fork(), trades });
      return forkable(start, copy, (state, input) => {
        const clearing = state.auction(input);
        const matches = clearing.matches.map((match) => {
          const draw = lottery.draw(lottery.ticket(`leak ${match.buyer.trader}`), input.period);
          if (!leaks(match.buyer, { ...input, trades: state.trades, price: match.sellerPrice, draw, notes }))
            return match;
          const buyerPrice = Math.max(0.98 * match.buyerPrice, match.seller.value);
          return { ...match, buyerPrice, sellerPrice: Math.min(match.sellerPrice, buyerPrice) };
        });
        state.trades += matches.length;
        return { ...clearing, matches };
      });
    },
  });
}

const within = (low, high) => (bid) => bid.value >= low && bid.value <= high;
/** No true value is this high, so it takes both the lie and the circumstance to show the leak. */
const overbidWhen = (holds) => (bid, facts) => bid.value > 2000 && holds(facts, bid);

/** Decides once for each key, and remembers that where forks do not copy it. */
const remembered = (keyOf) => (bid, facts) => {
  const key = keyOf(bid, facts);
  if (!facts.notes.has(key)) facts.notes.set(key, bid.value > 2000);
  return facts.notes.get(key);
};

/** Each kind's faults, by name. */
export const FAULTS = {
  Admission: {
    'strict, no admission price': strictMcafee('no-admission'),
    'strict, a window one period short': strictMcafee('short-window'),
    'queue, no admission price': queue('no-admission'),
    'queue, a window one period short': queue('short-window'),
    'queue, none for sellers': queue('sellers-walk-in'),
  },
  Prices: {
    'strict, buyers pay their bid': strictMcafee('own-bid'),
    'strict, sellers get their ask': strictMcafee('own-ask'),
    'queue, from the live book': queue('live-book'),
    'queue, from new orders': queue('new-orders'),
    'queue, the price of the day': queue('price-of-the-day'),
  },
  'Turns and settlement': {
    'strict, losers stay': strictMcafee('losers-stay'),
    'strict, settles at once': strictMcafee('settles-at-once'),
    'queue, latest first': queue('latest-first'),
    'queue, best first': queue('best-first'),
    'queue, leavers first': queue('leavers-first'),
    'queue, settles at once': queue('settles-at-once'),
  },
  'Particular claims': {
    'bids of 450 to 700': leaky(STRICT, within(450, 700)),
    'bids of 3,100 to 3,300': leaky(QUEUE, within(3100, 3300)),
    'bids of 271 to 274': leaky(QUEUE, within(271, 274)),
    'bids of 333.31 to 333.32': leaky(STRICT, within(333.31, 333.32)),
    'bids that end in .99': leaky(QUEUE, ({ value }) => value === Math.floor(value) + 0.99),
    'multiples of 250': leaky(STRICT, ({ value }) => value % 250 === 0),
    'bids of 510 to 590 for one period': leaky(
      QUEUE,
      (bid) => within(510, 590)(bid) && bid.arrival === bid.departure,
    ),
  },
  'Crowded books': {
    'from 20 orders': leaky(
      STRICT,
      overbidWhen(({ book }) => book.length >= 20),
    ),
    'from 60 orders': leaky(
      QUEUE,
      overbidWhen(({ book }) => book.length >= 60),
    ),
    'from 500 orders': leaky(
      STRICT,
      overbidWhen(({ book }) => book.length >= 500),
    ),
  },
  'Long histories': {
    'after 40 periods': leaky(
      STRICT,
      overbidWhen(({ period }) => period > 40),
    ),
    'after 200 periods': leaky(
      QUEUE,
      overbidWhen(({ period }) => period > 200),
    ),
    'after 100 trades': leaky(
      QUEUE,
      overbidWhen(({ trades }) => trades > 100),
    ),
    'after 5,000 periods': leaky(
      STRICT,
      overbidWhen(({ period }) => period > 5000),
    ),
  },
  'Long stays and large sums': {
    'stays of 5 periods': leaky(QUEUE, ({ arrival, departure }) => departure - arrival === 5),
    'stays of 50 periods': leaky(QUEUE, ({ arrival, departure }) => departure - arrival === 50),
    'prices above 5,000': leaky(QUEUE, (bid, { price }) => price > 5000 && bid.value > 3 * price),
  },
  Lotteries: {
    'one draw in 10': leaky(
      STRICT,
      overbidWhen(({ draw }) => draw < 0.1),
    ),
    'one draw in 100': leaky(
      QUEUE,
      overbidWhen(({ draw }) => draw < 0.01),
    ),
    'one draw in 10,000': leaky(
      STRICT,
      overbidWhen(({ draw }) => draw < 0.0001),
    ),
  },
  'State that forks share': {
    'by trader': leaky(
      QUEUE,
      remembered(({ trader }) => trader),
    ),
    'by period': leaky(
      STRICT,
      remembered((_bid, { period }) => period),
    ),
  },
};
