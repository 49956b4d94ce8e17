import {
  createRandom,
  type Auction,
  type AuctionPeriod,
  type Clearing,
  type MarketRules,
  type Match,
  type Mechanism,
  type DealerTrade,
} from '../../sdk/index.js';
import { createLottery } from '../chance.js';
import { paramsCopy, type Configured } from '../configure.js';
import { PluginError, thrownBy, type PluginIdentity } from '../errors.js';
import { matchingRules, mechanisms, priceRules } from '../mechanisms/index.js';
import { shownPrice, withinOrders } from '../mechanisms/money.js';
import { wrapStep } from '../mechanisms/steps.js';
import { ruleOf } from '../mechanisms/wrapped-rule.js';
import { suggest } from '../suggest.js';
import type { Population } from '../traders/population.js';
import { seededIdentity } from '../guard/ambient.js';
import type { Explainer } from './explainer.js';
import { OpenBook } from './open-book.js';
import { LazyPeriod, listOf, NONE, type Before, type OrderBook } from './order-book.js';
import { PlacedOrder } from './placed-order.js';
import { SealedBook } from './sealed-book.js';
import { AuctioneerAccount } from './auctioneer-account.js';
import { giveTurn } from '../guard/turn.js';

export const CLEARING_FIELDS: readonly string[] = [
  'matches',
  'dealerTrades',
  'refused',
  'pricedOut',
  'reasons',
  'figures',
];

const BUILT_IN = new Set(
  [mechanisms, matchingRules, priceRules].flatMap((named) => Object.values<unknown>(named)),
);

/** Whether a mechanism runs no code but ours. */
const isBuiltIn = (mechanism: Mechanism): boolean =>
  BUILT_IN.has(mechanism) || BUILT_IN.has(ruleOf(mechanism));

const OWN_BOOK = { ...Object.getOwnPropertyDescriptor(LazyPeriod.prototype, 'book'), enumerable: true };

/** Lets `{ ...period }` copy a lazy `book`. A user's wrapper of a built-in mechanism inherits `keepsBook` unawares. */
const withOwnBook = (auction: Auction): Auction =>
  wrapStep(
    auction,
    undefined,
    () => undefined,
    (clear, _, shown: AuctionPeriod) => clear(Object.defineProperty(shown, 'book', OWN_BOOK)),
  );

/** What one period's clearing did. */
export class Cleared {
  constructor(
    readonly period: number,
    private readonly before: Before,
    readonly matches: readonly Match<PlacedOrder>[],
    readonly dealerTrades: readonly DealerTrade<PlacedOrder>[],
    readonly refused: readonly PlacedOrder[],
    readonly pricedOut: readonly PlacedOrder[],
    readonly expired: readonly PlacedOrder[],
  ) {}

  /** The book before clearing. In an open market, read it before the next order comes. */
  get book(): readonly PlacedOrder[] {
    return listOf(this.before);
  }
}

export function settlementOf({
  plugin,
  params,
}: Pick<Configured<Mechanism>, 'plugin' | 'params'>): MarketRules['settlement'] {
  const chosen = params.settlement;
  return chosen === 'delayed' || chosen === 'immediate' ? chosen : (plugin.settlement ?? 'immediate');
}

export function rulesOf({ plugin, params }: Configured<Mechanism>, population: Population): MarketRules {
  return Object.freeze({
    patience: population.patience,
    visibility: plugin.visibility ?? 'sealed',
    settlement: settlementOf({ plugin, params }),
    lastPeriod: population.lastPeriod,
  });
}

/** Keeps the book, lets the mechanism clear it, and checks every decision. It knows no true type. */
export class Exchange {
  private period = 0;

  private constructor(
    private readonly auction: Auction,
    private readonly identity: PluginIdentity,
    private readonly account: AuctioneerAccount,
    readonly book: OrderBook,
    /** Whether orders must be frozen. Our own mechanisms change none, and freezing one costs more than making it. */
    readonly freezes: boolean,
    private readonly explainer?: Explainer,
  ) {}

  /** @param reportsExpiries - False only for a truthful market. See {@link SealedBook}. */
  static open(
    mechanism: Configured<Mechanism>,
    population: Population,
    seed: number,
    reportsExpiries = true,
    explainer?: Explainer,
  ): Exchange {
    const identity = seededIdentity('mechanism', mechanism.label, [seed]);
    const context = {
      params: paramsCopy(mechanism),
      rules: rulesOf(mechanism, population),
      prior: { ...population.prior },
      // Finding out takes a pass over every value, and most mechanisms never ask.
      get decimals() {
        return population.decimals;
      },
      get explain() {
        return explainer?.isWanted() ?? false;
      },
      lottery: createLottery(seed),
      random: createRandom(seed, 'mechanism'),
    };
    let auction: Auction;
    let capital: number | undefined;
    try {
      giveTurn(identity);
      capital = mechanism.plugin.capital?.(paramsCopy(mechanism));
      auction = mechanism.plugin.create(context);
    } catch (thrown) {
      throw thrownBy(identity, thrown, 0);
    } finally {
      giveTurn(undefined);
    }
    if (typeof auction !== 'function') {
      throw new PluginError(identity, 'create must return a function that clears one period.');
    }
    if (mechanism.plugin.capital && !(Number.isFinite(capital) && capital! >= 0)) {
      throw new PluginError(identity, 'capital must return a finite number, 0 or more.');
    }
    const lazy = !!mechanism.plugin.keepsBook;
    const builtIn = isBuiltIn(mechanism.plugin);
    return new Exchange(
      lazy && !builtIn && !ruleOf(mechanism.plugin) ? withOwnBook(auction) : auction,
      identity,
      new AuctioneerAccount(capital),
      context.rules.visibility === 'sealed' ? new SealedBook(lazy, reportsExpiries) : new OpenBook(lazy),
      !builtIn,
      explainer,
    );
  }

  get forks(): boolean {
    return this.auction.fork !== undefined;
  }

  /** An independent copy as of now, if the mechanism can be forked. */
  fork(): Exchange | undefined {
    if (!this.auction.fork) return undefined;
    return new Exchange(
      this.auction.fork(),
      this.identity,
      this.account.copy(),
      this.book.fork(),
      this.freezes,
    );
  }

  place(order: PlacedOrder): void {
    this.book.place(order);
  }

  clear(period: number): Cleared {
    this.period = period;
    const clearing = this.decide(this.book.show(period));
    const before = this.book.before();
    const matches = this.checkedMatches(clearing.matches);
    const dealerTrades =
      clearing.dealerTrades === undefined ? NONE : this.checkedDealerTrades(clearing.dealerTrades);
    const shortage = this.account.shortage();
    if (shortage) this.fail(shortage);
    const refused = this.takeAll(clearing.refused, 'refused');
    const pricedOut = this.takeAll(clearing.pricedOut, 'pricedOut');
    const expired = this.book.close(period);
    const problem = this.explainer?.take(period, clearing, expired, this.account);
    if (problem) this.fail(problem);
    return new Cleared(period, before, matches, dealerTrades, refused, pricedOut, expired);
  }

  private decide(shown: AuctionPeriod): Clearing {
    let clearing: Clearing | undefined;
    try {
      giveTurn(this.identity);
      clearing = this.auction(shown);
    } catch (thrown) {
      throw thrownBy(this.identity, thrown, this.period);
    } finally {
      giveTurn(undefined);
    }
    if (!Array.isArray(clearing?.matches)) this.fail('it must return { matches: [ … ] }, at once.');
    // A dealer's misspelt field would pass for a period without trades.
    if (this.account.capital !== undefined) {
      for (const key in clearing)
        if (!CLEARING_FIELDS.includes(key))
          this.fail(`it returned "${key}". ${suggest(key, CLEARING_FIELDS)}`);
    }
    return clearing;
  }

  private checkedMatches(matches: readonly Match[]): readonly Match<PlacedOrder>[] {
    if (matches.length === 0) return NONE;
    const checked = new Array<Match<PlacedOrder>>(matches.length);
    for (let at = 0; at < checked.length; at++) {
      const match = matches[at];
      const buyer = this.take(match?.buyer);
      const seller = this.take(match.seller);
      const priced = withinOrders({
        buyer,
        seller,
        buyerPrice: match.buyerPrice,
        sellerPrice: match.sellerPrice,
      });
      const { buyerPrice, sellerPrice } = priced;
      if (buyer.side !== 'buyer' || seller.side !== 'seller') {
        this.fail(
          `it had the ${buyer.side} ${buyer.trader} buy from the ${seller.side} ${seller.trader}. ` +
            'A match needs a bid as its buyer and an ask as its seller, or the auctioneer is left short.',
        );
      }
      this.checkPrice(buyer, buyerPrice);
      this.checkPrice(seller, sellerPrice);
      this.account.trade(buyerPrice, sellerPrice, 0);
      checked[at] = priced;
    }
    return checked;
  }

  private checkedDealerTrades(trades: readonly DealerTrade[]): readonly DealerTrade<PlacedOrder>[] {
    if (!Array.isArray(trades)) this.fail('dealerTrades must be an array of { order, price }.');
    if (trades.length === 0) return NONE;
    if (this.account.capital === undefined) {
      this.fail('it returned dealerTrades, but is no dealer. Add capital: () => 0 to its definition.');
    }
    const checked = new Array<DealerTrade<PlacedOrder>>(trades.length);
    for (let at = 0; at < checked.length; at++) {
      const trade = trades[at] as DealerTrade | undefined;
      const order = this.take(trade?.order);
      const { price } = trade!;
      this.checkPrice(order, price);
      if (order.side === 'buyer') this.account.trade(price, 0, -1);
      else this.account.trade(0, price, 1);
      checked[at] = { order, price };
    }
    return checked;
  }

  private checkPrice({ side, trader, value }: PlacedOrder, price: number): void {
    if (!Number.isFinite(price) || price < 0) {
      this.fail(`it set a ${side}Price of ${shownPrice(price)}. A price is a finite number, 0 or more.`);
    }
    if (side === 'buyer' ? price > value : price < value) {
      this.fail(
        `it gave the ${side} ${trader} a price of ${price}, which is worse than its order's ${value}.`,
      );
    }
  }

  private takeAll(orders: readonly unknown[] | undefined, field: string): readonly PlacedOrder[] {
    if (orders === undefined) return NONE;
    if (!Array.isArray(orders)) this.fail(`${field} must be an array of orders.`);
    for (let at = 0; at < orders.length; at++) this.take(orders[at]);
    return orders as readonly PlacedOrder[];
  }

  /** Takes an order out of the book. Only a live order is there, and only once. */
  private take(named: unknown): PlacedOrder {
    return this.book.take(named) ? named : this.fail(this.whyNotLive(named));
  }

  private whyNotLive(named: unknown): string {
    if (!(named instanceof PlacedOrder)) {
      return "it named something that is not an order. Return the book's own objects, not copies or ids.";
    }
    if (this.book.took(named)) return `it used the order of ${named.trader} twice.`;
    if (named.departure < this.period) {
      return `it used the order of ${named.trader} after its departure in period ${named.departure}.`;
    }
    const hint =
      this.book instanceof OpenBook
        ? ' To keep a list of orders, follow revised and removed as well as arrivals.'
        : '';
    return `it used an order of ${named.trader} that was already filled, dropped or revised${hint && ', or was withdrawn'}.${hint}`;
  }

  private fail(problem: string): never {
    throw new PluginError(this.identity, `in period ${this.period}, ${problem}`);
  }
}
