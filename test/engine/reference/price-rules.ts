import { efficientTrade, mcafee, accepts } from './static-auctions.js';

// A rule is given all of history and the part that is new since its last price. `undefined` keeps that price.

const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const valuesOf = (orders) => orders.map(({ value }) => value);
const meanValue = (orders) => (orders.length > 0 ? total(valuesOf(orders)) / orders.length : undefined);

/** The r of section 6.5, by bisection on (r − 1)·e^r = (max − min) / min. */
function blumRatio(min, max) {
  let [low, high] = [1, 2000];
  for (let step = 0; step < 200; step++) {
    const r = (low + high) / 2;
    if (Math.log(r - 1) + r < Math.log((max - min) / min)) low = r;
    else high = r;
  }
  return low;
}

export const priceRules = {
  fixed: ({ params, prior }) => params.price ?? prior.typical,

  mean: ({ history }) => meanValue(history),

  ewma({ fresh, lastPrice, params: { smoothing = 0.05 } }) {
    return fresh.length > 0 ? smoothing * meanValue(fresh) + (1 - smoothing) * lastPrice : undefined;
  },

  median({ history, params: { window = 150 } }) {
    const values = valuesOf(history.slice(-window)).sort((a, b) => a - b);
    const middle = (values.length - 1) / 2;
    return values.length > 0 ? (values[Math.floor(middle)] + values[Math.ceil(middle)]) / 2 : undefined;
  },

  clearing({ history, params: { window = 150 } }) {
    const { bids, asks, pairs } = efficientTrade(history.slice(-window));
    return pairs > 0 ? (bids[pairs - 1].value + asks[pairs - 1].value) / 2 : undefined;
  },

  'history-mcafee'({ history, params: { window = 150 } }) {
    const prices = [...mcafee(history.slice(-window)).values()];
    return prices.length > 0 ? (Math.min(...prices) + Math.max(...prices)) / 2 : undefined;
  },

  recency({ history, period, params: { decay = 0.5 } }) {
    const orders = history.filter(({ value }) => value > 0);
    const weights = orders.map(({ arrival }) => decay ** (period - arrival));
    const logs = orders.map(({ value }, at) => weights[at] * Math.log(value));
    return total(weights) > 0 ? Math.exp(total(logs) / total(weights)) : undefined;
  },

  steady({ fresh, lastPrice, memory, params, period }) {
    const { clip = 0.25, decay = 0.6 } = params;
    const held = (value) => [lastPrice / (1 + clip), value, lastPrice * (1 + clip)].sort((a, b) => a - b)[1];
    memory.clipped ??= [];
    for (const order of fresh)
      memory.clipped.push(lastPrice > 0 ? { ...order, value: held(order.value) } : order);
    return priceRules.recency({ history: memory.clipped, period, params: { decay } });
  },

  adaptive({ history, period, memory, params, prior }) {
    const { window = 150, threshold = 0.35 } = params;
    memory.posters ??= ['steady', 'clearing'].map((name) => pricePoster(name, { params, prior }));
    const [steady, clearing] = memory.posters.map((post) => post(period, history));
    if (history.length < 20) return steady;
    const recent = history.slice(-window);
    const share = recent.filter((order) => accepts(order, clearing)).length / recent.length;
    // One share for each period. Where Chain asks for no price, the last one stands.
    const shares = (memory.shares ??= []);
    memory.since ??= period;
    while (memory.since + shares.length < period) shares.push(shares.at(-1));
    shares.push(share);
    return shares.reduce((smoothed, next) => smoothed + (next - smoothed) / 20) < threshold
      ? clearing
      : steady;
  },

  blum({ prior: { min, max }, firstDraw }) {
    const floor = min > 0 ? min : max / 1000;
    if (floor === max) return max;
    const r = blumRatio(floor, max);
    return floor + (r - 1) * floor * Math.exp(r * firstDraw);
  },
};

/** Returns a function from a period and its history to the price posted then. */
export function pricePoster(name, { params, prior, firstDraw }) {
  let lastPrice = params.initialPrice ?? prior.typical;
  let seen = 0;
  const memory = {};
  return (period, history) => {
    const fresh = history.slice(seen);
    seen = history.length;
    lastPrice =
      priceRules[name]({ period, history, fresh, lastPrice, params, prior, firstDraw, memory }) ?? lastPrice;
    return lastPrice;
  };
}
