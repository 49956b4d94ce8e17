import { PluginError, type Configured } from '../../../engine/index.js';
import {
  createLottery,
  chainOrderOf,
  giveTurn,
  paramsCopy,
  runnerOf,
  thrownBy,
  type ChainOrder,
  type ChainRound,
  type RuleRunner,
} from '../../../engine/internal.js';
import {
  createRandom,
  type BookOrder,
  type HistoryUpdate,
  type MatchingRule,
  type Mechanism,
  type MechanismContext,
  type Step,
} from '../../../sdk/index.js';
import type { RoundInput } from './outcome.js';
import { ROUND_PATIENCE } from './random-inputs.js';

/** The share of a price by which rounding may move it. */
export const ROUNDING = 1e-9;

/** Active orders, with each side in lottery order. */
export type Orders = readonly BookOrder[];

/** One matching rule in one period, called as Chain calls it, on any book that a check wants to try. */
export class RuleBench {
  readonly orders: Orders;
  private readonly runner: RuleRunner;
  private readonly context: MechanismContext<Record<string, unknown>>;
  private readonly remember: Step<HistoryUpdate, unknown> | undefined;
  private memory: unknown;

  /** @param mechanism - The mechanism that wraps the rule, and holds its parameters. */
  constructor(
    rule: MatchingRule,
    private readonly mechanism: Configured<Mechanism>,
    readonly input: RoundInput,
  ) {
    const { period, prior, seed } = input;
    this.orders = [...input.bids, ...input.asks];
    this.runner = runnerOf(rule);
    const lastPeriod = period + 2 * ROUND_PATIENCE;
    this.context = {
      params: paramsCopy(mechanism),
      rules: { patience: ROUND_PATIENCE, visibility: 'sealed', settlement: 'delayed', lastPeriod },
      prior: { ...prior },
      lottery: createLottery(seed),
      random: createRandom(seed, 'mechanism'),
    };
    this.remember = this.inTurn(() => rule.remember?.(this.context));
    for (const [at, left] of input.history.entries()) this.memory = this.recall(at + 1, left);
  }

  /** Tells the rule of orders that have left. The bench keeps the memory of its own period. */
  recall(period: number, left: Orders): unknown {
    return this.inTurn(() =>
      this.remember?.({ period, left: left.map((order) => Object.freeze({ ...order })) }),
    );
  }

  /** The winners' prices, by trader. Throws a PluginError for matches that the engine would not take. */
  winners(orders: Orders): Map<string, number> {
    const prices = new Map<string, number>();
    const fail = (problem: string): never => {
      throw new PluginError(
        { role: 'mechanism', label: this.mechanism.label },
        this.located(problem, orders),
      );
    };
    const win = ({ trader, side, value }: ChainOrder, role: string, price: number): void => {
      if (side !== role) fail(`it named the ${side} ${trader} as a match's ${role}.`);
      if (prices.has(trader)) fail(`it matched ${trader} twice.`);
      if (side === 'buyer' ? price > value : price < value) {
        fail(`it gave the ${side} ${trader} a price of ${price}, which is worse than its order's ${value}.`);
      }
      prices.set(trader, price);
    };
    let [paid, received] = [0, 0];
    for (const match of this.inTurn(() => this.runner.match(this.roundOf(orders)), orders)) {
      win(match.buyer, 'buyer', match.buyerPrice);
      win(match.seller, 'seller', match.sellerPrice);
      paid += match.buyerPrice;
      received += match.sellerPrice;
    }
    if (received - paid > ROUNDING * received) {
      fail(`it ran a deficit: buyers paid ${paid}, and sellers received ${received}.`);
    }
    return prices;
  }

  /** The traders in strong no-trade, in the order of the book. */
  waiting(orders: Orders): string[] {
    const named = this.inTurn(
      () => this.runner.strongNoTrade(this.roundOf(orders), this.input.period),
      orders,
    );
    return orders
      .map(({ trader }) => trader)
      .filter((trader) => named.some((entry) => entry.trader === trader));
  }

  private roundOf(orders: Orders): ChainRound {
    const entries = orders.map((order) => chainOrderOf(order, 0));
    const { params, prior } = this.context;
    const bids = entries.filter(({ side }) => side === 'buyer');
    const asks = entries.filter(({ side }) => side === 'seller');
    return { bids, asks, params, prior, memory: this.memory };
  }

  /** Says how the book that broke the rule differs from the input that will be shown. */
  private located(problem: string, orders: Orders): string {
    const changed = orders.find((order) => !this.orders.includes(order));
    if (changed) return `with the value of ${changed.trader} changed to ${changed.value}, ${problem}`;
    const absent = this.orders.find((order) => !orders.includes(order));
    return absent ? `without ${absent.trader}, ${problem}` : problem;
  }

  private inTurn<Result>(action: () => Result, orders = this.orders): Result {
    const identity = { role: 'mechanism', label: this.mechanism.label } as const;
    try {
      giveTurn(identity);
      return action();
    } catch (thrown) {
      const { problem } = thrownBy(identity, thrown, 0);
      throw new PluginError(identity, this.located(problem, orders), { cause: thrown });
    } finally {
      giveTurn(undefined);
    }
  }
}
