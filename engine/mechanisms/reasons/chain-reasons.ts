import { withoutDraws } from '../../../sdk/draws.js';
import {
  MAX_ORDER_VALUE,
  type AuctionPeriod,
  type BookOrder,
  type Clearing,
  type MatchingRule,
  type MechanismContext,
  type Quote,
  type Reason,
} from '../../../sdk/index.js';
import { admits } from '../chain/admission.js';
import { chainOrderOf, sortByLottery, type ChainOrder, type ChainRound } from '../chain/chain-order.js';
import { atBest, type PastRound, type Setting } from '../chain/past-round.js';
import {
  beats,
  betweenCalls,
  judgedAsOf,
  TERMS,
  tradersIn,
  words,
  type Cause,
  type Explained,
} from './cause.js';
import { reasonsOf, type RuleReasons } from './rule-reasons.js';

/** What the reasons need of Chain's state. */
export interface ChainState {
  readonly active: readonly ChainOrder[];
  readonly past: readonly PastRound[];
  /** What the rule remembered in the latest clearing. */
  readonly memory: unknown;
}

/** A step so small that only a value which ties lies within it. */
const HAIR = 1e-9;

/** Explains Chain's decisions under any rule. Of a user's rule, it says only what playing a round again shows. */
export class ChainReasons {
  private readonly known: RuleReasons | undefined;
  /** Why an order that could not have won may still be priced out. */
  private readonly noWaiting: string;

  constructor(
    rule: MatchingRule,
    private readonly context: MechanismContext<Record<string, unknown> & { clearEvery: number }>,
    private readonly setting: Setting,
  ) {
    this.known = reasonsOf(rule);
    this.noWaiting = rule.strongNoTrade
      ? 'the rule did not let it wait for another period'
      : 'under this rule, an order that loses may not wait';
    if (!setting.allowsWaiting) this.noWaiting = 'under variant=strict, an order that loses may not wait';
  }

  watch(chain: ChainState, { period, arrivals }: AuctionPeriod): (clearing: Clearing) => Explained {
    const earlier = chain.active.map(({ placed }) => placed);
    return (clearing) => {
      const refused = new Set(clearing.refused);
      const past =
        refused.size > 0 && chain.past.at(-1)?.period === period ? chain.past.slice(0, -1) : chain.past;
      const refusals = [...refused].flatMap((order) =>
        this.reasonFor(order, () => this.whyRefused(order, past)),
      );
      const admitted = earlier.concat(arrivals.filter((order) => !refused.has(order)));
      const { clearEvery } = this.context.params;
      if (period % clearEvery !== 0) {
        const cause = betweenCalls(clearEvery);
        return { reasons: [...refusals, ...admitted.map((order) => ({ order, ...cause }))] };
      }
      const name = this.known?.price;
      return {
        reasons: [...refusals, ...this.losers(this.roundOf(admitted, period, chain.memory), clearing)],
        figures: name === undefined ? [] : [{ name, value: chain.memory as number, isPrice: true }],
      };
    };
  }

  /** A user's rule may fail, or draw by chance, in a round that the market never played. That costs the reason, and not the market. */
  private reasonFor(order: BookOrder, cause: () => Cause): Reason[] {
    try {
      const { because, needed } = withoutDraws(cause);
      return [{ order, because, needed }];
    } catch (error) {
      if (this.known) throw error;
      return [];
    }
  }

  private orderOf(placed: BookOrder): ChainOrder {
    return chainOrderOf(placed, this.setting.lottery.ticket(placed.trader));
  }

  private roundOf(admitted: readonly BookOrder[], period: number, memory: unknown): ChainRound {
    const orders = admitted.map((placed) => this.orderOf(placed));
    const [bids, asks] = ['buyer', 'seller'].map((wanted) => orders.filter(({ side }) => side === wanted));
    // With one side empty, no built-in rule's reasons depend on the lottery. With long stays, that is most periods.
    if (!this.known || (bids.length > 0 && asks.length > 0))
      for (const side of [bids, asks]) sortByLottery(side, this.setting.lottery, period);
    return { bids, asks, params: this.context.params, prior: this.context.prior, memory };
  }

  private losers(round: ChainRound, clearing: Clearing): Reason[] {
    const winners = tradersIn(clearing);
    const losers = [...round.bids, ...round.asks].filter(({ trader }) => !winners.has(trader));
    if (losers.length === 0) return [];
    const causeOf =
      this.known?.causes(round, (order) => this.priceWith(round, order, atBest(order as ChainOrder))) ??
      ((order: ChainOrder) => this.whyNotPicked(round, order));
    const pricedOut = new Set(clearing.pricedOut);
    return losers.flatMap((order) =>
      this.reasonFor(order.placed, () => {
        const cause = causeOf(order);
        if (cause.needed !== undefined || !pricedOut.has(order.placed)) return cause;
        return { because: words`${cause.because}; ${this.noWaiting}` };
      }),
    );
  }

  /** An order's price if it wins the round with another claim. */
  private priceWith(round: ChainRound, order: Quote, changed: ChainOrder): number | undefined {
    const swap = (orders: readonly ChainOrder[]): ChainOrder[] =>
      orders.map((other) => (other === order ? changed : other));
    return this.setting.runner
      .match({ ...round, bids: swap(round.bids), asks: swap(round.asks) })
      .find((match) => match[order.side] === changed)?.[`${order.side}Price`];
  }

  private whyNotPicked(round: ChainRound, order: ChainOrder): Cause {
    const { side, value } = order;
    const { own, opposite } = TERMS[side];
    const because = words`the rule did not pick its ${own} of ${value}`;
    const winsAt = (claim: number): boolean =>
      claim >= 0 && this.priceWith(round, order, { ...order, value: claim }) !== undefined;
    const price = this.priceWith(round, order, atBest(order));
    if (price === undefined)
      return { because: words`the rule would not have picked even the best possible ${own}` };
    // The price is the critical value only if the rule keeps its contract.
    const step = (side === 'buyer' ? HAIR : -HAIR) * (price || 1);
    if (price > MAX_ORDER_VALUE || !winsAt(Math.max(0, price + step)) || winsAt(price - step))
      return { because };
    return {
      because: words`${because}, and would have picked one ${TERMS[opposite].short} ${price}`,
      needed: price,
    };
  }

  private whyRefused(placed: BookOrder, past: readonly PastRound[]): Cause {
    const { side, value, departure } = placed;
    const { own, short } = TERMS[side];
    const priceSince = (period: number): number | undefined => {
      const best = atBest(this.orderOf(placed));
      return admits(best, past, period) ? best.admissionPrice : undefined;
    };
    const price = priceSince(departure - this.context.rules.patience);
    // The further back admission looks, the worse its price. So a bisection finds the latest round that sets it.
    let low = past.findIndex(({ period }) => period >= departure - this.context.rules.patience);
    for (let high = past.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (priceSince(past[middle].period) === price) low = middle;
      else high = middle - 1;
    }
    const skipped = judgedAsOf(past[low].period);
    if (price !== undefined && beats(side, price, value)) {
      return {
        because: words`${skipped}, which set its admission price at ${price}, and its ${own} of ${value} was ${short} that`,
        needed: price > MAX_ORDER_VALUE ? undefined : price,
      };
    }
    const best = atBest(this.orderOf(placed));
    const cause = this.known?.causes(past[low].joinedBy(best), () => undefined)(best);
    return {
      because: words`${skipped}, where even the best possible ${own} would have lost${cause ? words`, as ${cause.because}` : ''}`,
    };
  }
}
