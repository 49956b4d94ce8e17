import fc from 'fast-check';
import { map } from 'rxjs';
import { truthful } from '../../agents/index.js';
import {
  chain,
  configure,
  mechanisms,
  postedQueue,
  priceRules,
  simulate,
  dealerQueue,
  guidedMcafee,
} from '../../engine/index.js';
import { createRandom, defineAgent, defineMechanism, holdUntil } from '../../sdk/index.js';

export const buyer = (id, arrival, departure, value) => ({ id, side: 'buyer', arrival, departure, value });
export const seller = (id, arrival, departure, value) => ({ id, side: 'seller', arrival, departure, value });

/** An agent that claims `lies[id]`, any of arrival, departure and value, and the truth for the rest. */
export const claiming = (lies) =>
  defineAgent({
    name: 'claiming',
    create: () => (market) =>
      market.arrivals$.pipe(
        map((trader) => ({ ...trader, ...lies[trader.id] })),
        holdUntil(market, ({ arrival }) => arrival),
        map(({ id, departure, value }) => ({ trader: id, departure, value })),
      ),
  });

const RULE_TAKERS = {
  'posted-queue': postedQueue,
  'dealer-queue': dealerQueue,
  'chain-guided-mcafee': (rule) => chain(guidedMcafee(rule)),
};

/** A built-in mechanism with its parameters. */
export function builtIn(name, params = {}) {
  if (params.rule) return configure(RULE_TAKERS[name](priceRules[params.rule]), params);
  return configure(name === 'chain-recency' ? chain(priceRules.recency) : mechanisms[name], params);
}

/** Plays a market with one agent, and adds the outcomes by id to the result. */
export function play(mechanism, { lies, ...market }) {
  const result = simulate({ mechanism, agents: [lies ? claiming(lies) : truthful], ...market });
  return { ...result, of: Object.fromEntries(result.outcomes.map((outcome) => [outcome.id, outcome])) };
}

/** The price of everybody who traded, by id. */
export const pricesOf = ({ outcomes }) =>
  Object.fromEntries(
    outcomes.filter(({ status }) => status === 'traded').map(({ id, price }) => [id, price]),
  );

/** The prior, lottery and random stream that any mechanism is given in this market. */
export function contextOf(market) {
  let given;
  const create = (context) => {
    given = context;
    return () => ({ matches: [] });
  };
  play(defineMechanism({ name: 'probe', create }), market);
  return given;
}

/** The first seed whose lottery draws each list of ids in that order, in each of the periods. */
export function seedThatDraws(periods, ...lists) {
  for (let seed = 1; ; seed++) {
    const { lottery } = contextOf({ traders: [], seed });
    const inOrder = (ids, period) => {
      const draws = ids.map((id) => lottery.draw(lottery.ticket(id), period));
      return draws.every((draw, at) => at === 0 || draws[at - 1] < draw);
    };
    if (periods.every((period) => lists.every((ids) => inOrder(ids, period)))) return seed;
  }
}

/** Settings for `fc.assert`. PROPERTY_EFFORT=100 tries a hundred times as many cases. */
export const cases = (count) => ({ seed: 1, numRuns: count * Number(process.env.PROPERTY_EFFORT ?? 1) });

const between = (min, max) => fc.noBias(fc.integer({ min, max }));

/** Few values and few periods, so that ties, zeros and quorums are common. Some traders come after a gap. */
function marketsOf({ patience, periods, highest, gap }) {
  const row = fc.record({
    side: fc.noBias(fc.constantFrom('buyer', 'seller')),
    arrival: between(1, periods),
    late: between(0, 2),
    stay: between(0, patience),
    value: between(0, highest),
    lie: fc.option(fc.tuple(between(0, patience), between(0, patience), between(0, highest)), { freq: 2 }),
  });
  return fc.array(row, { maxLength: 24, size: 'max' }).map((rows) => {
    const lies = {};
    const traders = rows.map(({ side, late, stay, value, lie, ...row }, index) => {
      const id = `t${index}`;
      const arrival = row.arrival + (late === 2 ? gap : 0);
      if (lie) {
        const claimed = arrival + Math.min(lie[0], stay);
        lies[id] = { arrival: claimed, departure: claimed + lie[1], value: lie[2] };
      }
      return { id, side, arrival, departure: arrival + stay, value };
    });
    return { traders, patience, lies };
  });
}

export const marketsWithLies = fc
  .record({
    patience: between(0, 3),
    periods: between(1, 6),
    highest: fc.constantFrom(2, 6, 6, 40),
    gap: fc.constantFrom(0, 0, 0, 19),
    seed: between(1, 1000),
  })
  .chain(({ seed, ...shape }) => marketsOf(shape).map((market) => ({ ...market, seed })));

/** Most of these traders stay almost K periods, and one side may far outnumber the other. */
export const longStays = between(1, 1_000_000).map((seed) => {
  const random = createRandom(seed);
  const patience = random.pick([20, 70]);
  const buyers = random.pick([0.04, 0.3, 0.5, 0.96]);
  const traders = Array.from({ length: 120 }, (_, at) => {
    const arrival = random.integer(1, 100);
    const departure = arrival + patience - random.integer(0, random.pick([0, 3, patience]));
    return (random() < buyers ? buyer : seller)(`t${at}`, arrival, departure, random.integer(0, 40));
  });
  return { traders, patience, seed };
});

export const truthfulMarkets = marketsWithLies.map((market) => ({ ...market, lies: undefined }));

const price = fc.constantFrom(0, 1, 2.5, 3, 20);
const priceRuleParams = {
  ewma: { initialPrice: price, smoothing: fc.constantFrom(0.05, 0.5, 1) },
  median: { initialPrice: price, window: between(1, 7) },
  clearing: { initialPrice: price, window: between(1, 7) },
  'history-mcafee': { initialPrice: price, window: between(3, 9) },
  recency: { initialPrice: price, decay: fc.constantFrom(0, 0.3, 0.9, 1) },
  steady: { initialPrice: price, decay: fc.constantFrom(0, 0.3, 1), clip: fc.constantFrom(0.1, 3) },
  adaptive: { initialPrice: price, window: between(2, 30), threshold: fc.constantFrom(0, 0.5, 0.7, 1) },
  fixed: { price },
  blum: {},
};
const chainParams = {
  variant: fc.constantFrom('published', 'strict', 'lenient'),
  clearEvery: fc.constantFrom(1, 2, 3, 7),
  settlement: fc.constantFrom('delayed', 'immediate'),
};
const dealerParams = {
  capacity: between(0, 3),
  closing: fc.constantFrom(0, 0.5, 1),
  capital: fc.constantFrom(0, 3, 7, 100),
};
const someOf = (params) => fc.record(params, { requiredKeys: [], noNullPrototype: true });

/** Every built-in mechanism, and Chain on the one price rule that has no name of its own there. */
export const mechanismNames = [...new Set([...Object.keys(mechanisms), 'chain-recency'])];

export const isChain = (name) => name.startsWith('chain-') || name === 'blum';

/** Parameters for a built-in mechanism. Each is left to its default now and then. */
export function paramsFor(name) {
  if (name in RULE_TAKERS) {
    const own = { 'dealer-queue': dealerParams, 'chain-guided-mcafee': chainParams }[name];
    const withRule = ([rule, params]) => someOf({ ...params, ...own }).map((given) => ({ rule, ...given }));
    return fc.oneof(...Object.entries(priceRuleParams).map(withRule));
  }
  if (name === 'call-market') return someOf({ k: fc.constantFrom(0, 0.3, 1), clearEvery: between(1, 3) });
  if (!isChain(name)) return fc.constant({});
  const own = {
    ...priceRuleParams,
    'windowed-mcafee': { window: between(1, 6) },
    'simple-match': { initialPrice: price },
  };
  return someOf({ ...chainParams, ...own[name.replace('chain-', '')] });
}
