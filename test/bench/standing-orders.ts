// One stream of orders that keeps a book at a given length, for our market and for nodejs-order-book.
import { OrderBook } from 'nodejs-order-book';
import { filter, map, merge } from 'rxjs';
import { configure } from '../../dist/engine/configure.js';
import { fixedMarkets, trainAndPlay } from '../../dist/engine/market/market-spec.js';
import { mechanisms } from '../../dist/engine/mechanisms/index.js';
import { populationOf } from '../../dist/engine/traders/from-list.js';
import { createRandom, defineAgent } from '../../dist/sdk/index.js';
import { cpuEach } from './measure.js';

const ORDERS = 100_000;

/**
 * Each period has one order. Once so many stand, four of five revise a standing one, and
 * the fifth is a newcomer's, who in turn adds to a side and takes its best order.
 */
export function orderStream(standing) {
  const random = createRandom(1, 'standing orders');
  const resting = (side) => (side === 'buyer' ? random.integer(1, 1000) : random.integer(1002, 2000));
  const book = new OrderBook();
  const [live, orders] = [[], []];
  const send = (id, side, value) => {
    orders.push({ id, side, value, period: orders.length + 1 });
    const maker = take(book, orders.at(-1)).find((other) => other.id !== id);
    if (maker)
      live.splice(
        live.findIndex((other) => other.id === maker.id),
        1,
      );
  };
  const join = (side) => {
    live.push({ id: `t${orders.length}`, side });
    send(live.at(-1).id, side, resting(side));
  };
  for (let at = 0; at < standing; at++) join(at % 2 ? 'buyer' : 'seller');
  for (let at = 0; at < ORDERS; at++) {
    const side = at % 20 < 10 ? 'buyer' : 'seller';
    const revised = random.pick(live);
    if (at % 10 === 0) join(side);
    else if (at % 5 !== 0) send(revised.id, revised.side, resting(revised.side));
    else send(`t${orders.length}`, side === 'buyer' ? 'seller' : 'buyer', side === 'buyer' ? 1 : 2000);
  }
  return orders;
}

function take(book, { id, side, value }) {
  book.cancel(id);
  return book.limit({ id, side: side === 'buyer' ? 'buy' : 'sell', size: 1, price: value }).done;
}

/** A contender that gives nodejs-order-book's CPU seconds for each order once the book is built. */
export const inOrderBook = (orders) => () => {
  const book = new OrderBook();
  const later = orders.slice(-ORDERS);
  for (const order of orders.slice(0, -ORDERS)) take(book, order);
  return cpuEach(() => (later.forEach((order) => take(book, order)), ORDERS));
};

/** The same for `continuous`, with the orders sent by an agent over the bus. */
export function inContinuous(orders) {
  const departure = orders.length + 1;
  const firsts = new Map(orders.toReversed().map((order) => [order.id, order]));
  const traders = [...firsts.values()].map(({ id, side, value, period }) => ({
    id,
    side,
    value,
    arrival: period,
    departure,
  }));
  const revisions = orders.map((order) => firsts.get(order.id) !== order && order);
  let usage;
  const revisionOf = ({ period }) => {
    if (period === departure - ORDERS) usage = process.cpuUsage();
    if (period === departure) usage = process.cpuUsage(usage);
    return period < departure && revisions[period - 1];
  };
  const agent = defineAgent({
    name: 'stream',
    create: () => (market) =>
      merge(market.arrivals$, market.ticks$.pipe(map(revisionOf), filter(Boolean))).pipe(
        map(({ id, value }) => ({ trader: id, departure, value })),
      ),
  });
  const population = populationOf(traders, {
    patience: departure,
    prior: { typical: 1000, min: 1, max: 2000 },
  });
  const spec = {
    markets: fixedMarkets(population, 1),
    mechanism: configure(mechanisms.continuous),
    agents: [configure(agent)],
  };
  return () => {
    const { agentStats, ledger } = trainAndPlay(spec);
    if (agentStats[0].orders !== orders.length || ledger.trades() !== ORDERS / 10)
      throw new Error('The books differ.');
    return (usage.user + usage.system) / 1e6 / ORDERS;
  };
}
