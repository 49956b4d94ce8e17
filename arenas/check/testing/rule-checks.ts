import type { Configured } from '../../../engine/index.js';
import { matchAtPrice } from '../../../engine/internal.js';
import type { MatchingRule, Mechanism, PriceRule } from '../../../sdk/index.js';
import { alternatives, bestValue, withValue } from './other-claims.js';
import { Violation, forAll, type Check } from './property.js';
import { roundStages } from './random-inputs.js';
import { ROUNDING, RuleBench } from './rule-bench.js';
import { othersWaitIsFixed, ownWaitIsFixed, waitersCannotTrade } from './strong-no-trade.js';

const CRITICAL = 'A winner must pay its critical price: the worst value with which it would still win.';

const apart = (one: number, other: number): boolean =>
  Math.abs(one - other) > ROUNDING * Math.max(one, other);

function validMatches(bench: RuleBench): number {
  const { orders } = bench;
  const trades = bench.winners(orders).size / 2;
  bench.waiting(orders);
  for (const order of orders) bench.winners(withValue(orders, order, bestValue(order)));
  return trades;
}

function pureRounds(bench: RuleBench): number {
  const { orders, input } = bench;
  const answer = (): string => {
    const winners = [...bench.winners(orders)].map(([trader, price]) => `${trader} at ${price}`);
    return `winners [${winners.join(', ')}] and waiting [${bench.waiting(orders).join(', ')}]`;
  };
  const first = answer();
  const expectSame = (when: string, advice: string): void => {
    const again = answer();
    if (again !== first) throw new Violation(`This round gave ${first}, and ${when} ${again}. ${advice}`);
  };
  bench.winners(orders.slice(1));
  expectSame(
    'when asked again',
    'match and strongNoTrade must depend on their arguments alone, and change none.',
  );
  bench.recall(input.period + 1, orders);
  expectSame(
    'a period later',
    'Chain keeps past memories, so remember must return a new one each time and not change the old one.',
  );
  return 1;
}

/** Truthfulness in one period: each trader faces one price, and wins exactly when its value beats it. */
function criticalPrices(bench: RuleBench): number {
  let examined = 0;
  for (const order of bench.orders) {
    const claims = alternatives(bench, order);
    const win = claims.find(({ price }) => price !== undefined);
    if (win?.price === undefined) continue;
    const critical = win.price;
    const trades = `${order.trader} trades at ${critical} with a value of ${win.value}`;
    for (const { value, price } of claims) {
      if (price !== undefined && apart(price, critical)) {
        throw new Violation(`${trades}, and at ${price} with a value of ${value}. ${CRITICAL}`);
      }
      const beatsPrice = apart(value, critical) && value > critical === (order.side === 'buyer');
      if (price === undefined && beatsPrice) {
        throw new Violation(
          `${trades}, but loses with a value of ${value}, which beats that price. ${CRITICAL}`,
        );
      }
    }
    examined += claims.length;
  }
  return examined;
}

const CONTRACT = [
  [
    {
      name: 'valid-matches',
      claim: 'no price is worse than its order; no deficit',
      unit: 'trade',
      basic: true,
    },
    validMatches,
  ],
  [{ name: 'pure', claim: 'a round always gives the same answer', unit: 'round' }, pureRounds],
  [{ name: 'critical-prices', claim: 'winners pay their critical prices', unit: 'claim' }, criticalPrices],
] as const;

const STRONG_NO_TRADE = [
  [{ name: 'no-trade', claim: 'whoever waits could not have traded', unit: 'order' }, waitersCannotTrade],
  [{ name: 'strong-no-trade-a', claim: 'no order decides whether it waits', unit: 'order' }, ownWaitIsFixed],
  [
    { name: 'strong-no-trade-b', claim: 'no waiting order decides who else waits', unit: 'order' },
    othersWaitIsFixed,
  ],
] as const;

export function matchingRuleChecks(rule: MatchingRule, mechanism: Configured<Mechanism>): Check[] {
  return [...CONTRACT, ...(rule.strongNoTrade ? STRONG_NO_TRADE : [])].map(([heading, test]) =>
    forAll(heading, roundStages, (input) => test(new RuleBench(rule, mechanism, input))),
  );
}

/** A price rule never sees the live book, so any valid prices keep Chain's contract. */
export function priceRuleChecks(rule: PriceRule, mechanism: Configured<Mechanism>): Check[] {
  const heading = {
    name: 'valid-prices',
    claim: 'every price is finite, and 0 or more',
    unit: 'price',
    basic: true,
  };
  const stages = roundStages.map(({ inputs, share }) => ({
    inputs: inputs.map((input) => ({ ...input, bids: [], asks: [] })),
    share,
  }));
  const posting = matchAtPrice(rule);
  return [forAll(heading, stages, (input) => new RuleBench(posting, mechanism, input).input.period)];
}
