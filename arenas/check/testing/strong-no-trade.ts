import type { BookOrder } from '../../../sdk/index.js';
import { listed } from '../../core/format.js';
import { alternatives } from './other-claims.js';
import { Violation } from './property.js';
import type { Orders, RuleBench } from './rule-bench.js';

const ADVICE = 'Let fewer orders wait; an empty set is always valid.';

const staying = ({ orders, input }: RuleBench): BookOrder[] =>
  orders.filter(({ departure }) => departure > input.period);

/** Checks that an order which may wait could not have traded at any value: the paper's SNT ⊆ NT. */
export function waitersCannotTrade(bench: RuleBench): number {
  const waiting = bench.waiting(bench.orders);
  for (const order of bench.orders.filter(({ trader }) => waiting.includes(trader))) {
    const win = alternatives(bench, order).find(({ price }) => price !== undefined);
    if (!win) continue;
    throw new Violation(
      `${order.trader} is in the strong no-trade set, but it trades with a value of ${win.value}. ` +
        `Only an order that cannot trade at any value may wait. ${ADVICE}`,
    );
  }
  return waiting.length;
}

/** Condition (a) of the paper's section 3.2. A rule cannot see times, so only the value is left to vary. */
export function ownWaitIsFixed(bench: RuleBench): number {
  const waiting = bench.waiting(bench.orders);
  let examined = 0;
  for (const order of staying(bench)) {
    const claims = alternatives(bench, order);
    if (claims.some(({ price }) => price !== undefined)) continue;
    const waits = waiting.includes(order.trader);
    const other = claims.find(({ orders }) => bench.waiting(orders).includes(order.trader) !== waits);
    if (other) {
      const [inside, outside] = waits ? [order.value, other.value] : [other.value, order.value];
      throw new Violation(
        `${order.trader} is in the strong no-trade set with a value of ${inside}, and not with ${outside}. ` +
          `An order's own value must not decide whether it waits. ${ADVICE}`,
      );
    }
    examined++;
  }
  return examined;
}

/** Condition (b) of the paper's section 3.2. */
export function othersWaitIsFixed(bench: RuleBench): number {
  const stayers = staying(bench);
  const waiting = bench.waiting(bench.orders);
  const waiters = stayers.filter(({ trader }) => waiting.includes(trader));
  for (const order of waiters) {
    const othersIn = (orders: Orders): string => {
      const named = bench.waiting(orders);
      const others = stayers.filter((other) => other !== order && named.includes(other.trader));
      return listed(others.map(({ trader }) => trader)) || 'none';
    };
    const others = othersIn(bench.orders);
    const changes = [
      { orders: bench.orders.filter((other) => other !== order), how: 'without it' },
      ...alternatives(bench, order).map(({ orders, value }) => ({ orders, how: `if it claims ${value}` })),
    ];
    const change = changes.find(({ orders }) => othersIn(orders) !== others);
    if (!change) continue;
    throw new Violation(
      `${order.trader} is in the strong no-trade set, and changes which other staying orders are in it: ` +
        `${others} as the book stands, but ${othersIn(change.orders)} ${change.how}. ${ADVICE}`,
    );
  }
  return waiters.length;
}
