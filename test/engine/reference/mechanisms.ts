import {
  augmentedMcafeeRule,
  matchRule,
  mcafeeRule,
  simpleMatchRule,
  tradeReductionRule,
} from './matching-rules.js';
import { pricePoster } from './price-rules.js';
import { accepts, midpoints, paired, tradeReduction, guidedMcafee, uniformPrice } from './static-auctions.js';

const byId = (a, b) => (a.id < b.id ? -1 : 1);
const worst = ({ side }, prices) => (side === 'buyer' ? Math.max(...prices) : Math.min(...prices));

/** The periods in which an order with this departure could have arrived, up to `last`. */
function periodsOpenTo({ departure }, patience, last) {
  const first = Math.max(1, departure - patience);
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, offset) => first + offset);
}

/**
 * Plays every period, empty or not. `admits` sees each arrival; `clear` sees the admitted orders, and returns
 * the winners and who may wait.
 */
function play({ orders }, { admits = () => true, clear }) {
  const outcomes = {};
  const history = [];
  let book = [];
  const lastPeriod = Math.max(0, ...orders.map(({ departure }) => departure));
  for (let period = 1; period <= lastPeriod; period++) {
    const leave = (order, status, price = null) => {
      outcomes[order.id] = { status, period, price };
      history.push(order);
    };
    for (const order of orders.filter(({ arrival }) => arrival === period).sort(byId)) {
      if (admits(order)) book.push(order);
      else leave(order, 'refused');
    }
    const { winners, waiting } = clear(period, book, history);
    for (const order of book.toSorted(byId)) {
      if (winners.has(order)) leave(order, 'traded', winners.get(order));
      else if (!waiting.includes(order)) leave(order, 'priced-out');
      else if (order.departure === period) leave(order, 'expired');
    }
    book = book.filter(({ id }) => !(id in outcomes));
  }
  return outcomes;
}

function inLotteryOrder(book, { lottery }, period) {
  const draw = ({ id }) => lottery.draw(lottery.ticket(id), period);
  return book.toSorted((a, b) => draw(a) - draw(b));
}

/** Section 3.3. `ruleOf` gives the single-period rule under a period's history. */
function chain(market, ruleOf) {
  const { variant = 'published', clearEvery = 1 } = market.params;
  const pastRounds = new Map();
  const admissionPrices = new Map();

  function admits(order) {
    const eager = { ...order, value: order.side === 'buyer' ? Number.MAX_VALUE : 0 };
    const prices = [];
    for (const period of periodsOpenTo(order, market.patience, order.arrival - 1)) {
      const { winners, waiting } = pastRounds.get(period)(eager);
      if (winners.has(eager)) prices.push(winners.get(eager));
      else if (!waiting.includes(eager)) return false;
    }
    admissionPrices.set(order, prices);
    return prices.every((price) => accepts(order, price));
  }

  function clear(period, liveBook, history) {
    const book = [...liveBook];
    const rule = period % clearEvery === 0 ? ruleOf(period, [...history]) : undefined;
    const run = (orders) => rule(inLotteryOrder(orders, market, period));
    const idle = !rule || (variant === 'lenient' && run(book).winners.size === 0);
    const round = (...newcomers) => {
      const orders = [...book, ...newcomers];
      if (idle) return { winners: new Map(), waiting: orders };
      return variant === 'strict' ? { ...run(orders), waiting: [] } : run(orders);
    };
    pastRounds.set(period, round);
    const { winners, waiting } = round();
    for (const [order, price] of winners)
      winners.set(order, worst(order, [price, ...admissionPrices.get(order)]));
    return { winners, waiting };
  }

  return play(market, { admits, clear });
}

function chainAtPrices(name, rule = matchRule) {
  return (market) => {
    const post = pricePoster(name, market);
    return chain(market, (period, history) => {
      const price = post(period, history);
      market.onPrice?.(price);
      return (book) => rule(book, price, period);
    });
  };
}

/** `deal` picks the orders that trade with the auctioneer, among those that found no partner. */
function postedQueue(market, rule = 'ewma', assignment = () => []) {
  const post = pricePoster(market.params.rule ?? rule, market);
  const posted = new Map();
  const pricesFor = (order, last) => periodsOpenTo(order, market.patience, last).map((t) => posted.get(t));
  return play(market, {
    admits: (order) => pricesFor(order, order.arrival - 1).every((price) => accepts(order, price)),
    clear(period, book, history) {
      posted.set(period, post(period, history));
      market.onPrice?.(posted.get(period));
      const waiting = book.filter((order) => accepts(order, posted.get(period)));
      const queue = inLotteryOrder(waiting, market, 0).sort((a, b) => a.arrival - b.arrival);
      const priceOf = (order) => worst(order, pricesFor(order, period));
      const pairs = paired(queue);
      const rest = queue.filter((order) => !pairs.includes(order));
      const dealt = assignment({ period, price: posted.get(period), pairs, rest, priceOf });
      return { winners: new Map([...pairs, ...dealt].map((order) => [order, priceOf(order)])), waiting };
    },
  });
}

function dealerQueue(market) {
  const { capacity = 8, closing = 0.03, capital = 0 } = market.params;
  const { firstPeriod: first, lastPeriod: last } = market;
  const trades = [];
  const record = ({ side }, price) =>
    trades.push({ items: side === 'buyer' ? -1 : 1, money: side === 'buyer' ? price : -price });
  const stock = () => trades.reduce((sum, { items }) => sum + items, 0);
  const cash = () => trades.reduce((sum, { money }) => sum + money, capital);
  return postedQueue(market, 'adaptive', ({ period, price, pairs, rest, priceOf }) => {
    for (const order of pairs) record(order, priceOf(order));
    const canBuy = () =>
      stock() < capacity && cash() >= price - 1e-11 && last - period >= closing * (last - first);
    return rest.filter(
      (order) => (order.side === 'buyer' ? stock() > 0 : canBuy()) && record(order, priceOf(order)),
    );
  });
}

const everyPeriod = (auction) => (market) =>
  play(market, {
    clear: (period, book) => ({ winners: auction(inLotteryOrder(book, market, period)), waiting: book }),
  });

/** No order is revised here, so a period's arrivals are all that come to the book. */
function continuous(market) {
  const standing = [];
  return play(market, {
    clear(period, book) {
      const winners = new Map();
      for (const order of inLotteryOrder(book, market, period).filter(({ arrival }) => arrival === period)) {
        const [best] = standing
          .filter((other) => other.side !== order.side && book.includes(other) && !winners.has(other))
          .sort((a, b) => (order.side === 'buyer' ? a.value - b.value : b.value - a.value));
        if (best && accepts(order, best.value)) winners.set(order, best.value).set(best, best.value);
        else standing.push(order);
      }
      return { winners, waiting: book };
    },
  });
}

/** Each takes `{ orders, patience, params, prior, lottery, firstDraw, firstPeriod, lastPeriod }`, and returns outcomes by id. */
export const referenceMechanisms = {
  'chain-mcafee': (market) => chain(market, () => mcafeeRule),
  'chain-trade-reduction': (market) => chain(market, () => tradeReductionRule),
  'chain-active-mcafee': (market) =>
    chain(market, (period, history) => {
      const unexpired = history.filter(({ departure }) => departure >= period);
      return (book) => augmentedMcafeeRule(book, unexpired);
    }),
  'chain-windowed-mcafee': (market) =>
    chain(market, (_period, history) => {
      const recent = history.slice(-(market.params.window ?? 10));
      return (book) => augmentedMcafeeRule(book, recent);
    }),
  'chain-simple-match': chainAtPrices('mean', simpleMatchRule),
  'chain-ewma': chainAtPrices('ewma'),
  'chain-median': chainAtPrices('median'),
  'chain-clearing': chainAtPrices('clearing'),
  'chain-history-mcafee': chainAtPrices('history-mcafee'),
  'chain-fixed': chainAtPrices('fixed'),
  'chain-recency': chainAtPrices('recency'),
  blum: chainAtPrices('blum'),
  'chain-steady': chainAtPrices('steady'),
  'chain-adaptive': chainAtPrices('adaptive'),
  'chain-guided-mcafee': (market) =>
    chainAtPrices(market.params.rule ?? 'steady', (book, price) => ({
      winners: guidedMcafee(book, price),
      waiting: [],
    }))(market),
  'posted-queue': postedQueue,
  'dealer-queue': dealerQueue,
  'naive-trade-reduction': everyPeriod(tradeReduction),
  'call-market': (market) => {
    const { k = 0.5, clearEvery = 1 } = market.params;
    return play(market, {
      clear: (period, book) => ({
        winners: period % clearEvery ? new Map() : uniformPrice(inLotteryOrder(book, market, period), k),
        waiting: book,
      }),
    });
  },
  continuous,
  greedy: everyPeriod(midpoints),
  'open-outcry': everyPeriod(midpoints),
};
