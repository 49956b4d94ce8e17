import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { truthful } from '../../../agents/index.js';
import {
  chain,
  generateTraders,
  matchingRules,
  mechanisms,
  PluginError,
  simulate,
} from '../../../engine/index.js';
import { createRandom, defineAgent, defineMatchingRule, defineMechanism } from '../../../sdk/index.js';
import {
  builtIn,
  buyer,
  cases,
  marketsWithLies,
  mechanismNames,
  paramsFor,
  play,
  seller,
} from '../markets.js';

/** Plays a market, and adds each trader's outcome event and each period's book event. */
function explained(mechanism, market) {
  const [why, books] = [{}, {}];
  const onEvent = (event) => {
    if (event.type === 'outcome') why[event.trader] = event;
    if (event.type === 'book') books[event.period] = event;
  };
  return { ...play(mechanism, { prior: { typical: 3, min: 0, max: 40 }, ...market, onEvent }), why, books };
}

/** The orders that took part in a period's clearing, without the one whose value is changed. */
const othersIn = ({ books, why }, period, id) =>
  JSON.stringify(
    [...books[period].bids, ...books[period].asks].filter(
      ({ trader }) => trader !== id && why[trader].status !== 'refused',
    ),
  );

/** Replays the whole market with other values for some unserved traders, and checks `needed` against what happens. */
function checkNeeded(mechanism, market, tried) {
  const played = explained(mechanism, market);
  expect(played.outcomes).toEqual(
    play(mechanism, { prior: { typical: 3, min: 0, max: 40 }, ...market }).outcomes,
  );
  const unserved = played.outcomes.filter(({ status }) => status !== 'traded');
  for (const { id, side, status, period } of unserved.filter((_, at) => at % 4 === market.seed % 4)) {
    const { needed, reasons } = played.why[id];
    expect(reasons.at(-1).last).toBe(period);
    const decisive = status === 'expired' ? reasons.find((one) => one.needed === needed) : reasons.at(-1);
    const when = status === 'expired' && needed !== undefined ? decisive.first : period;
    const passes = (value) => {
      const again = explained(mechanism, {
        ...market,
        lies: { ...market.lies, [id]: { ...market.lies[id], value } },
      });
      const end = again.of[id];
      if (status === 'refused') return end.status !== 'refused';
      if (mechanism.label.includes('-queue') && status === 'priced-out')
        return end.status !== 'priced-out' || end.period > period;
      // A waiting order's value can move others' prices and admission, and so change the book that it meets later.
      const movesOthers = /chain|blum|reduction/.test(mechanism.label);
      if (movesOthers && (end.period < when || othersIn(again, when, id) !== othersIn(played, when, id)))
        return undefined;
      return end.status === 'traded' && end.period <= when;
    };
    const hair = side === 'buyer' ? 1e-7 : -1e-7;
    // An ask of 0 may win by a tie alone, so the claims that are tried stay above it.
    const trials =
      needed === undefined
        ? [[side === 'buyer' ? 1e6 : 1e-7, false]]
        : [
            [needed + hair, true],
            [needed - hair, false],
          ];
    for (const [value, expected] of trials) {
      const passed = value > 0 ? passes(value) : undefined;
      if (passed === undefined) continue;
      expect(passed, `${id} at ${value}: ${played.why[id].reason}`).toBe(expected);
      tried.add(`${needed !== undefined} ${expected}`);
    }
  }
}

describe('just past `needed` an order passes the test that it failed, and just short of it, it does not', () => {
  test.each(mechanismNames)('%s', (name) => {
    const tried = new Set();
    const holds = (params, market) => checkNeeded(builtIn(name, params), market, tried);
    fc.assert(fc.property(paramsFor(name), marketsWithLies, holds), cases(20));
    expect(tried.size).toBe(3);
  });

  test("a user's rule", () => {
    const { match, strongNoTrade } = matchingRules.mcafee;
    const rule = defineMatchingRule({ name: 'own-mcafee', match: (round) => match(round), strongNoTrade });
    const mechanism = {
      plugin: chain(rule),
      params: { variant: 'published', clearEvery: 1 },
      label: 'chain-own',
    };
    const tried = new Set();
    fc.assert(
      fc.property(marketsWithLies, (market) => checkNeeded(mechanism, market, tried)),
      cases(30),
    );
    expect(tried.size).toBe(3);
  });
});

describe('the reason of b', () => {
  const b = buyer('b', 1, 2, 10);
  const [s, t] = [seller('s', 2, 2, 4), seller('t', 2, 2, 6)];
  const c = buyer('c', 2, 2, 12);
  const fixed = { rule: 'fixed', price: 5 };
  test.each([
    ['greedy', {}, [], 'Its order expired in period 2: in periods 1 to 2, the book had no ask.', undefined],
    [
      'greedy',
      {},
      [s, c],
      "trading was easiest in period 2, but even then its bid of 10 ranked behind c's bid of 12",
      12,
    ],
    ['greedy', {}, [{ ...s, value: 10.0000001 }], "below the lowest ask, s's ask of 10.0000001.", 10.0000001],
    ['greedy', {}, [{ ...s, value: 11 }, c], "s's ask of 11; to trade, it had to beat c's bid of 12.", 12],
    [
      'greedy',
      {},
      [s, c, { ...t, value: 11 }],
      "every ask low enough for it was paired with another bid; to trade, it had to meet t's ask of 11.",
      11,
    ],
    [
      'chain-mcafee',
      {},
      [{ ...s, value: 11 }, c, { ...t, value: 20 }],
      "lowest admitted ask, s's ask of 11; to trade, it had to bid above 16.",
      16,
    ],
    ['chain-guided-mcafee', {}, [], 'the book had no admitted ask', undefined],
    ['call-market', { clearEvery: 3 }, [s], 'the book clears only in periods divisible by 3.', undefined],
    ['naive-trade-reduction', {}, [s], 'the only pair of a bid and an ask that could trade', undefined],
    [
      'continuous',
      {},
      [s, { ...c, arrival: 1 }],
      "s's ask went to c's bid of 12, which beat its bid of 10.",
      12,
    ],
    [
      'continuous',
      {},
      [s, buyer('c', 1, 2, 10)],
      "c's bid of 10, which was equal to its own and came first.",
      10,
    ],
    [
      'chain-mcafee',
      {},
      [s, t],
      'in period 2, the book had too few admitted bids, since the auction needs two on each side.',
      undefined,
    ],
    ['chain-trade-reduction', {}, [s, t, c], "its own bid of 10 became the buyers' price", 12],
    [
      'chain-fixed',
      { price: 11 },
      [{ ...s, arrival: 1 }],
      'priced out in period 1: its bid of 10 was below the posted price of 11.',
      11,
    ],
    [
      'posted-queue',
      fixed,
      [s, buyer('a', 1, 2, 5)],
      /a was ahead of it in the queue, and took the last ask/,
      undefined,
    ],
    [
      'dealer-queue',
      fixed,
      [],
      'no admitted ask that met the posted price, and the dealer had no stock.',
      undefined,
    ],
  ])('under %s %o, case %#', (name, params, others, words, needed) => {
    const seeds = [1, 2, 3, 4].map((seed) =>
      explained(builtIn(name, params), { traders: [b, ...others], seed }),
    );
    const { why } = seeds.find(({ of }) => of.b.status !== 'traded');
    expect(why.b.reason).toMatch(words);
    expect(why.b.needed).toBe(needed);
  });
});

test.each([
  [{}, 'had no cash'],
  [{ capital: 4 }, 'had too little cash'],
  [{ capital: 9, capacity: 0 }, 'had no room'],
  [{ capital: 9, closing: 1 }, 'had stopped buying'],
])('a dealer with %o says why it does not buy', (params, words) => {
  const mechanism = builtIn('dealer-queue', { rule: 'fixed', price: 5, ...params });
  expect(explained(mechanism, { traders: [seller('s', 2, 2, 1)] }).why.s.reason).toContain(
    `the dealer ${words}`,
  );
});

test('a reason that comes back lists its periods once', () => {
  const { why } = explained(builtIn('call-market', { clearEvery: 3 }), { traders: [buyer('b', 2, 7, 10)] });
  expect(why.b.reason).toBe(
    'Its order expired in period 7: in periods 2, 4 to 5 and 7, the book clears only in periods divisible by 3; ' +
      'in periods 3 and 6, the book had no ask.',
  );
});

test('admission names the period that set its price, however long the stays are', () => {
  // The second-best bid sets the price in each period, and is highest in period 30.
  const crowd = Array.from({ length: 60 }, (_, at) => at + 1).flatMap((period) => [
    buyer(`a${period}`, period, period + 70, 90),
    seller(`s${period}`, period, period + 70, 1),
  ]);
  const rule = defineMatchingRule({
    name: 'rising',
    remember:
      () =>
      ({ period }) =>
        50 - Math.abs(period - 30),
    match: ({ bids, asks, memory }) =>
      bids.length > 0 && asks.length > 0
        ? [
            {
              buyer: bids.toSorted((x, y) => y.value - x.value)[0],
              seller: asks[0],
              buyerPrice: memory,
              sellerPrice: memory,
            },
          ]
        : [],
  });
  const { why } = explained(chain(rule), { traders: [...crowd, buyer('late', 61, 61, 45)], patience: 70 });
  expect(why.late).toMatchObject({ status: 'refused', needed: 50 });
  expect(why.late.reason).toContain('in period 30, which set its admission price at 50');
});

describe("a user's mechanism", () => {
  const traders = [buyer('b', 1, 1, 10), seller('s', 1, 1, 4)];
  const giving = (more) =>
    defineMechanism({
      name: 'own',
      create:
        ({ explain }) =>
        ({ arrivals }) => ({ matches: [], refused: arrivals, ...(explain && more(arrivals)) }),
    });

  test('gets the facts alone if it gives no reason', () => {
    expect(
      explained(
        giving(() => ({})),
        { traders },
      ).why.b,
    ).toMatchObject({
      reason: 'Its order was refused in period 1.',
      reasons: [],
    });
  });

  test('may reuse the list that it gave as a reason', () => {
    const because = ['it was period ', 0];
    const create =
      () =>
      ({ period, book }) => {
        because[1] = period;
        return { matches: [], reasons: book.map((order) => ({ order, because })) };
      };
    const { why } = explained(defineMechanism({ name: 'own', create }), { traders: [buyer('b', 1, 2, 10)] });
    expect(why.b.reasons.map((one) => one.because)).toEqual(['it was period 1', 'it was period 2']);
  });

  test('has its reasons rounded and its figures passed on', () => {
    const mechanism = giving((orders) => ({
      reasons: orders.map((order) => ({ order, because: ['the reserve was ', 100 / 3], needed: 100 / 3 })),
      figures: [{ name: 'arrivals', value: orders.length }],
    }));
    const { why, books } = explained(mechanism, { traders });
    expect(why.b).toMatchObject({
      reason: 'Its order was refused in period 1: the reserve was 33.3333.',
      needed: 100 / 3,
    });
    expect(books[1].figures).toEqual([{ name: 'arrivals', value: 2 }]);
  });

  test.each([
    [{ reasons: [{ order: 'b', because: 'no' }] }, 'reasons must be'],
    ...[' ', [], ['a price of ', NaN], ['behind ', {}], ['behind ', undefined]].map((because) => [
      { reasons: [{ order: { trader: 'b' }, because }] },
      'reasons must be',
    ]),
    [{ figures: [{ name: 'price', value: NaN }] }, 'figures must be'],
  ])('is told what is wrong with %o, and is not asked unless somebody records', (more, words) => {
    const mechanism = giving(() => more);
    expect(() => explained(mechanism, { traders })).toThrow(PluginError);
    expect(() => explained(mechanism, { traders })).toThrow(words);
    expect(play(mechanism, { traders }).statuses.refused).toBe(2);
  });

  test.each([
    { reasons: 'none' },
    { reasons: ['too low'] },
    { reasons: [{ trader: 'b', why: 'too low' }, null] },
    { figures: { price: 3 } },
    { figures: [1, 2] },
  ])('may return its own field %o', (more) => {
    const { why, books } = explained(
      giving(() => more),
      { traders },
    );
    expect([why.b.reason, books[1].figures]).toEqual(['Its order was refused in period 1.', undefined]);
  });
});

test.each([
  ['Math.random', () => Math.random()],
  ["the context's random", (random) => random()],
  ['a stream of its own', (_, own) => own.between(0, 1)],
])('recording changes no trade of a rule that draws from %s', (_, draw) => {
  const rule = defineMatchingRule({
    name: 'chancy',
    remember({ random }) {
      const own = createRandom(1);
      return () => () => draw(random, own);
    },
    match({ bids: [buyer], asks: [seller], memory }) {
      if (!buyer || !seller || buyer.value < 100 || seller.value > 100) return [];
      return [{ buyer, seller, buyerPrice: 100, sellerPrice: 100 - memory() * (100 - seller.value) }];
    },
  });
  const market = {
    traders: generateTraders({ size: 60, patience: 0 }),
    mechanism: chain(rule),
    agents: [truthful],
  };
  const { outcomes } = simulate(market);
  expect(outcomes.filter(({ status }) => status === 'traded').length).toBeGreaterThan(0);
  expect(simulate({ ...market, onEvent: () => undefined }).outcomes).toEqual(outcomes);
});

test('no reason or figure reaches an agent', () => {
  const seen = [];
  const spy = defineAgent({
    name: 'spy',
    create: (context) => (market) => {
      for (const stream of [market.outcomes$, market.books$]) stream.subscribe((event) => seen.push(event));
      return truthful.create(context)(market);
    },
  });
  const traders = [buyer('b', 1, 2, 1), seller('s', 1, 2, 9)];
  simulate({ traders, mechanism: mechanisms['dealer-queue'], agents: [spy], onEvent: () => {} });
  expect(JSON.stringify(seen)).toContain('priced-out');
  expect(JSON.stringify(seen)).not.toMatch(/reason|needed|figures/);
});
