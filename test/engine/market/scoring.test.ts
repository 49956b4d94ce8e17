import { filter } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { mechanisms, simulate } from '../../../engine/index.js';
import { builtIn, buyer, play, seller } from '../markets.js';
import { agentOf, honestly, watching } from './watching.js';

const atFive = (settlement) => builtIn('chain-fixed', { price: 5, settlement });

describe('a trade is scored by true types', () => {
  const market = { traders: [buyer('b', 1, 1, 9), seller('s', 1, 1, 2)], patience: 1 };

  test.each([
    ['the truth', 'delayed', {}, 4, 3],
    ['lies about value', 'delayed', { b: { value: 50 }, s: { value: 0 } }, 4, 3],
    ['a buyer whose item comes late pays for nothing', 'delayed', { b: { departure: 2 } }, -5, 3],
    ['a seller who is paid late loses the item', 'delayed', { s: { departure: 2 } }, 4, -2],
    ['both late', 'delayed', { b: { departure: 2 }, s: { departure: 2 } }, -5, -2],
    [
      'overstaying is harmless if the trade is in time',
      'immediate',
      { b: { departure: 2 }, s: { departure: 2 } },
      4,
      3,
    ],
  ])('%s (%s settlement)', (_what, settlement, lies, buyerUtility, sellerUtility) => {
    const result = play(atFive(settlement), { ...market, lies });
    const surplus = buyerUtility + sellerUtility;
    expect(result).toMatchObject({
      buyerUtility,
      sellerUtility,
      surplus,
      optimum: 7,
      allocative: surplus / 7,
    });
    expect(result.outcomes.map(({ utility }) => utility)).toEqual([buyerUtility, sellerUtility]);
    expect(result.agents[0].utility).toBe(surplus);
  });

  test('a match after the true departure is late under immediate settlement too', () => {
    const traders = [buyer('b', 1, 1, 9), seller('s', 2, 2, 1)];
    const result = play(mechanisms.greedy, { traders, patience: 1, lies: { b: { departure: 2 } } });
    expect(result).toMatchObject({
      buyerUtility: -5,
      sellerUtility: 4,
      surplus: -1,
      optimum: 0,
      allocative: null,
    });
  });

  test('an overbid can lose money', () => {
    const traders = [buyer('b', 1, 1, 4), seller('s', 1, 1, 2)];
    expect(play(atFive(), { traders, lies: { b: { value: 6 } } }).of.b.utility).toBe(-1);
  });
});

test('only Chain and the posted queue delay settlement', () => {
  const settlementOf = (mechanism) => {
    let rules;
    const probe = agentOf((market) => {
      rules = market.rules;
      return honestly(market);
    });
    simulate({ traders: [], mechanism, agents: [probe] });
    return rules.settlement;
  };
  const names = Object.keys(mechanisms);
  const delayed = names.filter((name) => settlementOf(mechanisms[name]) === 'delayed');
  expect(delayed).toEqual(names.filter((name) => /^(chain-.*|blum|.*-queue)$/.test(name)));
});

test("the auctioneer's takings count in the surplus, and not in net efficiency", () => {
  const traders = [buyer('a', 1, 1, 10), buyer('b', 1, 1, 8), seller('x', 1, 1, 2), seller('y', 1, 1, 6)];
  const result = play(mechanisms['chain-trade-reduction'], { traders });
  expect(result).toMatchObject({
    traders: 4,
    trades: 1,
    optimum: 10,
    surplus: 8,
    takings: 2,
    allocative: 0.8,
    revenue: 0.2,
  });
  expect(result.net).toBeCloseTo(0.6, 12);
});

test('every trader ends in one outcome, which its agent hears', () => {
  const { agent, on } = watching((market) =>
    honestly(market).pipe(filter(({ trader }) => trader !== 'silent')),
  );
  const traders = [
    ...[buyer('low', 1, 2, 1), buyer('silent', 1, 2, 9), buyer('wins', 1, 2, 9), seller('sells', 1, 2, 1)],
    ...[seller('spare', 1, 2, 1), buyer('unadmitted', 2, 2, 4)],
  ];
  const { outcomes } = simulate({
    traders,
    mechanism: builtIn('posted-queue', { rule: 'fixed', price: 5 }),
    agents: [agent],
  });
  const expected = ['expired', 'no-order', 'priced-out', 'refused', 'traded', 'traded'];
  expect(outcomes.map(({ status }) => status).sort()).toEqual(expected);
  const heard = Object.fromEntries(on('outcomes').map(({ event }) => [event.trader, event.status]));
  expect(on('outcomes')).toHaveLength(6);
  expect(heard).toEqual(Object.fromEntries(outcomes.map(({ id, status }) => [id, status])));
});
