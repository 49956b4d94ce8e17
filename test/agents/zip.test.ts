import { Subject } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { zip } from '../../agents/index.js';
import { configure, generateTraders, mechanisms } from '../../engine/index.js';
import { buyer, play, seller } from './markets.js';

/** Every draw is the middle of its range: β = 0.15, γ = 0.5, η = ξ = 0.025. One protocol agent gets every trader. */
const middling = { between: (low, high) => (low + high) / 2, pick: ([first]) => first };

/** Opens markets of ten periods and patience 5, one after another, for one ZIP. */
function marketsFor(visibility) {
  const strategy = zip.create({ params: zip.params.parse({}), random: middling });
  return () => {
    const [arrivals$, outcomes$, books$] = [new Subject(), new Subject(), new Subject()];
    const prices = {};
    strategy({ arrivals$, outcomes$, books$, rules: { patience: 5, lastPeriod: 10, visibility } }).subscribe(
      ({ trader, value }) => (prices[trader] = value),
    );
    return {
      prices,
      arrive: (trader) => (arrivals$.next(trader), prices[trader.id]),
      end: (trader, period, status, price) => outcomes$.next({ trader, period, status, price }),
      show: (...orders) =>
        books$.next({
          bids: orders.filter(({ side }) => side === 'buyer').sort((a, b) => b.value - a.value),
          asks: orders.filter(({ side }) => side === 'seller').sort((a, b) => a.value - b.value),
        }),
    };
  };
}

const near = (number) => expect.closeTo(number, 9);
/** The learning rate as section 6.6 prints it, in period t of market k. */
const rate = (k, t) => 1 - (0.7 + ((k - 1) * 0.3) / 11 + ((t / 10) ** 2 * 0.3) / 11);

describe('in an open market', () => {
  test('orders that could not trade move toward the other side, with momentum', () => {
    const { arrive, show, prices } = marketsFor('open')();
    expect([arrive(buyer('b', 1, 6, 100)), arrive(seller('s', 1, 6, 100))]).toEqual([near(95), near(105)]);
    show(buyer('b', 1, 6, 95), seller('s', 1, 6, 105));
    // The targets are 97.4 and 102.35, and an order goes (1 − γ)β = 7.5% of the way.
    expect(prices).toEqual({ b: near(95.18), s: near(104.80125) });
    show(buyer('b', 1, 6, 95.18), seller('s', 1, 6, 104.80125));
    // The bid's target is now 97.5845, and half of the last correction carries over.
    expect(prices.b).toEqual(near(95.18 + 0.09 + 0.075 * 2.4045));
  });

  test('an order follows the best of its own patience class, and backs off if that one could trade', () => {
    const { arrive, show, prices } = marketsFor('open')();
    const [patient, hasty] = [buyer('patient', 1, 5, 100), buyer('hasty', 1, 2, 100)];
    [patient, hasty].forEach(arrive);
    show({ ...patient, value: 95 }, { ...hasty, value: 95 }, buyer('x', 1, 6, 96), seller('y', 1, 1, 96));
    // The bid of 96 could trade, so its class aims at 93.575. The other aims at 97.4.
    expect(prices).toEqual({ patient: near(95 - 0.075 * 1.425), hasty: near(95.18) });
  });

  test("an order stops at its trader's value", () => {
    const { arrive, show, prices } = marketsFor('open')();
    [buyer('b', 1, 6, 100), seller('s', 1, 6, 1000)].forEach(arrive);
    show(buyer('b', 1, 6, 95), buyer('x', 1, 6, 200), seller('y', 1, 6, 300), seller('s', 1, 6, 1050));
    expect(prices).toEqual({ b: 100, s: 1000 });
  });

  test("an order's last margin teaches its side and class alone, more slowly in each market", () => {
    const open = marketsFor('open');
    let margin = 0.05;
    for (const k of [1, 2]) {
      const { arrive, show, end, prices } = open();
      show(buyer('b', 1, 6, arrive(buyer('b', 1, 6, 100))));
      end('b', 2, 'traded', 50);
      margin = (1 - rate(k, 2)) * margin + rate(k, 2) * (1 - prices.b / 100);
      expect(arrive(buyer('same', 3, 7, 200))).toEqual(near(200 * (1 - margin)));
      expect([arrive(buyer('hasty', 3, 4, 200)), arrive(seller('s', 3, 8, 200))]).toEqual([190, 210]);
    }
    expect(margin).toBeLessThan(0.0495);
  });
});

test('in a sealed market a fill moves the margin toward the price, and a miss toward zero', () => {
  const { arrive, end } = marketsFor('sealed')();
  [buyer('b', 1, 6, 100), seller('s', 1, 6, 100)].forEach(arrive);
  end('b', 5, 'traded', 80);
  end('s', 6, 'expired');
  expect(arrive(buyer('b2', 7, 12, 100))).toEqual(near(100 - (5 + rate(1, 5) * 15)));
  expect(arrive(seller('s2', 7, 12, 100))).toEqual(near(100 + 5 * (1 - rate(1, 6))));
});

test('the unit of money matters only through step', () => {
  const traders = generateTraders({ size: 200 });
  // A power of two changes no rounding.
  const unit = 2 ** -20;
  const tiny = traders.map((trader) => ({ ...trader, value: trader.value * unit }));
  const efficiency = (market, step) =>
    play(configure(zip, { step }), market, { mechanism: mechanisms['open-outcry'] }).allocative;
  expect(efficiency(tiny, 0)).toBe(efficiency(traders, 0));
  expect(efficiency(tiny, 0.05)).toBeLessThan(efficiency(traders, 0.05) - 0.1);
});
