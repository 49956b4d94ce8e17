import { map, merge, ignoreElements, tap } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { run, sweep, tournament } from '../../../arenas/node/index.js';
import { configure, generateTraders, mechanisms, PluginError, scenarios } from '../../../engine/index.js';
import { createRandom, defineAgent, defineMechanism } from '../../../sdk/index.js';
import { builtIn, buyer, play, seller } from '../markets.js';

const codesOf = ({ notices }) => notices.map(({ code }) => code);

describe('at a fixed price of 5, a seller who leaves before the buyer comes', () => {
  // The overlapping pair makes an optimum of 2.
  const traders = [
    seller('early', 1, 1, 1),
    buyer('late', 3, 3, 9),
    buyer('b', 4, 4, 6),
    seller('s', 4, 4, 4),
  ];
  const AT_FIVE = { rule: 'fixed', price: 5, closing: 0 };
  const under = (params) => play(builtIn('dealer-queue', { ...AT_FIVE, ...params }), { traders });

  test('is bridged by a dealer with the money, beyond the optimum', () => {
    const prices = { buyerPrice: 5, sellerPrice: 5 };
    expect(under({ capital: 5 })).toMatchObject({
      trades: 2,
      surplus: 10,
      allocative: 5,
      takings: 0,
      fills: [
        { period: 1, buyer: '(dealer)', seller: 'early', dealer: 'buyer', ...prices },
        { period: 3, buyer: 'late', seller: '(dealer)', dealer: 'seller', ...prices },
        { period: 4, buyer: 'b', seller: 's', ...prices },
      ],
    });
    expect(under({ capital: 5 }).fills[2]).not.toHaveProperty('dealer');
  });

  test.each([{ capital: 4.99 }, { capital: 5, capacity: 0 }])('is not with %j', (params) => {
    expect(under(params)).toMatchObject({ trades: 1, surplus: 2 });
  });

  test('costs the dealer its price if no buyer comes', async () => {
    const result = await run({
      traders: traders.toSpliced(1, 1),
      mechanism: 'dealer-queue:rule=fixed,price=5,capital=7',
    });
    expect(result).toMatchObject({
      trades: 1,
      surplus: 2 - 1,
      takings: -5,
      dealer: { capital: 7, bought: 1, sold: 0, stock: 1, cash: 2 },
    });
  });

  test('gets a notice for that, with its cost', async () => {
    const { notices } = await run({
      traders: traders.toSpliced(1, 1),
      mechanism: 'dealer-queue:rule=fixed,price=5,capital=7',
    });
    expect(notices[0]).toMatchObject({
      code: 'unsold-stock',
      message: expect.stringContaining('about 50.0% of the optimum'),
    });
  });

  test('is seen by agents', () => {
    const seen = [];
    const watching = defineAgent({
      name: 'watching',
      create: () => (market) =>
        merge(
          market.fills$.pipe(
            tap((fill) => seen.push(fill)),
            ignoreElements(),
          ),
          market.arrivals$.pipe(map(({ id, departure, value }) => ({ trader: id, departure, value }))),
        ),
    });
    const { fills } = play(builtIn('dealer-queue', { ...AT_FIVE, capital: 5 }), {
      traders,
      agents: [watching],
    });
    expect(seen).toEqual(fills);
  });
});

describe("the engine holds a user's dealer to its stock and its cash", () => {
  const dealing = (definition, priceOf = (order) => order.value) =>
    defineMechanism({
      name: 'mine',
      create:
        () =>
        ({ book }) => ({
          matches: [],
          dealerTrades: book.map((order) => ({ order, price: priceOf(order) })),
        }),
      ...definition,
    });
  const apart = [seller('s', 1, 1, 4), buyer('b', 2, 2, 9)];

  test.each([
    [dealing({}), apart, 'but is no dealer'],
    [dealing({ capital: () => 3 }), apart, 'in period 1, it ran a deficit of 1'],
    [
      dealing({ capital: () => 4 }),
      [...apart, buyer('c', 3, 3, 9)],
      'in period 3, its dealer sold 1 more than it had',
    ],
    [dealing({ capital: () => 9 }, () => 3), apart, "a price of 3, which is worse than its order's 4"],
    [dealing({ capital: () => 9 }, () => NaN), apart, 'A price is a finite number'],
    [
      dealing({ capital: () => 9, create: () => () => ({ matches: [], dealertrades: [] }) }),
      apart,
      'Did you mean dealerTrades?',
    ],
    [dealing({ capital: () => Infinity }), apart, 'capital must return a finite number'],
    [dealing({ capital: () => undefined }), apart, 'capital must return a finite number'],
  ])('fault %#', (mechanism, traders, message) => {
    expect(() => play(mechanism, { traders })).toThrow(PluginError);
    expect(() => play(mechanism, { traders })).toThrow(message);
  });

  test('at the end of each period, so that a purchase and a sale may net out', () => {
    const traders = [buyer('b', 1, 1, 9), seller('s', 1, 1, 4)];
    expect(play(dealing({ capital: () => 0 }), { traders })).toMatchObject({ trades: 1, takings: 5 });
  });
});

test("every command that shows a dealer's efficiency says that it stores", async () => {
  const market = { size: 500, mechanisms: ['dealer-queue'], trials: 2 };
  expect(codesOf(await run({ size: 500, mechanism: 'dealer-queue' }))).toEqual(['dealer-stores']);
  expect(codesOf(await tournament(market))).toContain('dealer-stores');
  expect(codesOf(await sweep({ ...market, vary: { capacity: [1, 2] } }))).toEqual(['dealer-stores']);
});

test.each(['steady', 'adaptive'])('a queue on %s withstands dear sellers who ask a fortune', (rule) => {
  const traders = generateTraders({ size: 2000, volatility: 0 });
  const spoilers = traders.filter(({ side, value }, at) => side === 'seller' && value > 108 && at % 3 === 0);
  const lies = Object.fromEntries(spoilers.map(({ id }) => [id, { value: 1e9 }]));
  const kept = (mechanism) =>
    play(mechanism, { traders, lies }).allocative / play(mechanism, { traders }).allocative;
  expect(kept(builtIn('posted-queue', { rule }))).toBeGreaterThan(0.8);
  expect(kept(mechanisms['posted-queue'])).toBeLessThan(0.2);
});

test('in order-flow, values lie at the stated distances from the mean', () => {
  const { plugin, params } = configure(scenarios['order-flow'], { volatility: 0, size: 20_000 });
  const { traders, patience } = plugin.create({ params, random: createRandom(1), seed: 1 });
  const mean = (numbers) => numbers.reduce((sum, number) => sum + number) / numbers.length;
  const crosses = ({ side, value }) => (side === 'buyer') === value > 100;
  const distance = (those) => mean(those.map(({ value }) => Math.abs(Math.log(value / 100))));
  const resting = (wanted) => traders.filter((trader) => trader.side === wanted && !crosses(trader));
  expect(patience).toBe(2);
  expect(traders.filter(crosses).length / traders.length).toBeCloseTo(0.03, 2);
  expect(distance(traders.filter(crosses)) / 0.02).toBeCloseTo(1, 1);
  expect([distance(resting('buyer')) / 0.03, distance(resting('seller')) / 0.01]).toEqual([
    expect.closeTo(1, 1),
    expect.closeTo(1, 1),
  ]);
});
