import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { beliefOf, bestPrice } from '../../agents/gd-belief.js';
import { gd, truthful } from '../../agents/index.js';
import { generateTraders, mechanisms, simulate } from '../../engine/index.js';
import { buyer, play, scripted, seller } from './markets.js';

const sides = fc.constantFrom('buyer', 'seller');
const histories = fc.array(fc.record({ side: sides, value: fc.nat(20), taken: fc.boolean() }), {
  minLength: 1,
  maxLength: 25,
  size: 'max',
});

/** The source's definition, counted out: (TBL + AL) / (TBL + AL + RBG) for a bid, and its mirror for an ask. */
function chanceAt(side, price, quotes) {
  const count = (wanted) => quotes.filter(wanted).length;
  const below = (quote) => quote.value <= price;
  const above = (quote) => quote.value >= price;
  const [weaker, stronger] = side === 'buyer' ? [below, above] : [above, below];
  const taken = count((quote) => quote.side === side && quote.taken && weaker(quote));
  const opposite = count((quote) => quote.side !== side && weaker(quote));
  const rejected = count((quote) => quote.side === side && !quote.taken && stronger(quote));
  return (taken + opposite) / (taken + opposite + rejected);
}

function expectedSurplus(side, value, price, quotes) {
  const values = quotes.map((quote) => quote.value);
  const low = Math.max(...values.filter((each) => each <= price));
  const high = Math.min(...values.filter((each) => each >= price));
  if (!Number.isFinite(high - low)) return 0;
  const t = high === low ? 0 : (price - low) / (high - low);
  const chance =
    (2 * t ** 3 - 3 * t ** 2 + 1) * chanceAt(side, low, quotes) +
    (3 * t ** 2 - 2 * t ** 3) * chanceAt(side, high, quotes);
  return chance * (side === 'buyer' ? value - price : price - value);
}

test("the belief at every remembered price is the source's", () => {
  const property = fc.property(sides, histories, (side, quotes) => {
    const prices = [...new Set(quotes.map(({ value }) => value))].sort((a, b) =>
      side === 'buyer' ? a - b : b - a,
    );
    expect(beliefOf(side, quotes).map(({ offer, chance }) => [Math.abs(offer), chance])).toEqual(
      prices.map((price) => [price, chanceAt(side, price, quotes)]),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('its price is within 5% of the most expected surplus that a fine search finds', () => {
  const fine = Array.from({ length: 641 }, (_, at) => at / 32);
  const property = fc.property(sides, fc.nat(25), histories, (side, value, quotes) => {
    const surplusAt = (price) => expectedSurplus(side, value, price, quotes);
    const price = bestPrice(side, value, beliefOf(side, quotes));
    expect(surplusAt(price)).toBeGreaterThanOrEqual(0.95 * Math.max(0, ...fine.map(surplusAt)));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

describe('in a market', () => {
  const trade = (market, price) => {
    market.clear(
      [buyer(`b${price}`, 1, 9, price), seller(`s${price}`, 1, 9, price)],
      [[`b${price}`, `s${price}`, price]],
    );
    return market.tick();
  };

  test('with nothing to go by, or no hope, it sends the true value', () => {
    const market = scripted(gd);
    expect(market.tick(buyer('x', 1, 9, 40), seller('y', 1, 9, 70))).toEqual({ x: 40, y: 70 });
    expect(trade(market, 50)).toEqual({ x: 40, y: 70 });
  });

  test('it quotes the going price, and forgets it after so many trades', () => {
    const market = scripted(gd, { params: { memory: 2 } });
    market.tick(buyer('x', 1, 9, 100), seller('y', 1, 9, 10));
    expect(trade(market, 50)).toEqual({ x: 50, y: 50 });
    expect(trade(market, 60)).toEqual({ x: 50, y: 60 });
    expect(trade(market, 55)).toEqual({ x: 55, y: 60 });
  });

  test('an order that waits is one quote, and each revision is another', () => {
    const bidAfter = (bids) => {
      const market = scripted(gd);
      market.tick(buyer('x', 1, 9, 100));
      let sent;
      for (const bid of bids) {
        market.clear([buyer('b', 1, 9, bid), seller('s', 1, 9, 90)]);
        sent = market.tick();
      }
      return sent.x;
    };
    expect(bidAfter([60, 60, 60])).toBe(bidAfter([60]));
    expect(bidAfter([80, 60])).toBe(bidAfter([80]));
    // The belief rises from 0 at 60 to 1 at 90. (100 − b)(3t² − 2t³) peaks at t = 0.70, and the nearest eighth is 6/8.
    expect(bidAfter([60])).toBe(82.5);
  });

  test('it forgets even where nobody trades', () => {
    const market = scripted(gd, { params: { memory: 1 } });
    market.tick(buyer('x', 1, 99, 100));
    const bids = [20, ...Array(10).fill(80)].map((ask, at) => {
      market.clear([seller(`s${at}`, 1, 99, ask)]);
      return market.tick().x;
    });
    expect(bids).toEqual([...Array(10).fill(20), 80]);
  });

  test('in a sealed market it learns from books as they are shown, and sends one order', () => {
    const traders = [
      buyer('b', 1, 1, 50),
      seller('s', 1, 1, 50),
      buyer('soon', 2, 3, 90),
      buyer('later', 3, 4, 90),
    ];
    const sent = play(gd, traders).orders.map(({ trader, value }) => [trader, value]);
    expect(sent.slice(2)).toEqual([
      ['soon', 90],
      ['later', 50],
    ]);
  });

  test('it earns more than truthful traders in open outcry', () => {
    const { agents } = simulate({
      traders: generateTraders({ size: 3000 }),
      mechanism: mechanisms['open-outcry'],
      agents: [gd, truthful],
    });
    expect(agents[0].utility).toBeGreaterThan(1.1 * agents[1].utility);
  });
});
