import { z } from 'zod';
import { defineAgent, MAX_ORDER_VALUE, type Random, type Trader } from '../sdk/index.js';
import { watchBestOrders } from './best-orders.js';
import { activityParam, priceParam, quoteEachPeriod } from './quoting.js';

/** The most by which a target lies beyond a price, as a share of it. */
const RELATIVE_STEP = 0.05;

/** One owner, on one side of the market. */
class Person {
  /** How many of its units are in the market. */
  units = 0;
  /** μ in the source, as a share of the value that is never negative. */
  private margin: number;
  /** β and γ in the source. */
  private readonly learningRate: number;
  private readonly momentum: number;
  private lastChange = 0;

  /** @param unit - The unit that it last handled. It compares prices with that unit's value. */
  constructor(
    public unit: Trader,
    private readonly step: number,
    private readonly random: Random,
  ) {
    this.margin = random.between(0.05, 0.35);
    this.learningRate = random.between(0.1, 0.5);
    this.momentum = random.between(0, 0.1);
  }

  /** The direction in which a price raises its profit. */
  private get profitDirection(): number {
    return this.unit.side === 'buyer' ? -1 : 1;
  }

  get price(): number {
    return Math.min(MAX_ORDER_VALUE, Math.max(0, this.unit.value * (1 + this.profitDirection * this.margin)));
  }

  onTrade(price: number): void {
    if (this.profitDirection * (price - this.price) >= 0) this.aimPast(price, this.profitDirection);
    else if (this.units > 0) this.concedeTo(price);
  }

  concedeTo(price: number): void {
    this.aimPast(price, -this.profitDirection);
  }

  /** Moves its price toward a target just above or below another, by the Widrow-Hoff rule with momentum. */
  private aimPast(price: number, direction: number): void {
    const { random, momentum, unit } = this;
    const target =
      price + direction * (price * random.between(0, RELATIVE_STEP) + random.between(0, this.step));
    this.lastChange = momentum * this.lastChange + (1 - momentum) * this.learningRate * (target - this.price);
    const margin = this.profitDirection * ((this.price + this.lastChange) / unit.value - 1);
    if (Number.isFinite(margin)) this.margin = Math.max(0, margin);
  }
}

/**
 * Cliff's zero-intelligence-plus trader (Hewlett-Packard report HPL-97-91, 1997), with a profit margin for each owner.
 * After a trade, whoever could have traded at its price asks for more, and any other who is still in the market
 * concedes. After a period with no trade, one who quotes first aims just past its side's best order.
 *
 * The source has no book, and reacts to every quote that fails; the last rule takes the place of that. A trader
 * without an owner learns only during its own stay.
 */
export const zipClassic = defineAgent({
  name: 'zip-classic',
  description: "Cliff's zero-intelligence plus: each owner's margin follows the trades and the best orders.",
  needs: 'open',
  params: z.object({
    step: priceParam
      .default(5)
      .describe(
        'The most by which a target lies beyond a price, in money, on top of up to 5%. The default suits values near 200.',
      ),
    activity: activityParam,
  }),
  create:
    ({ params: { step, activity }, random }) =>
    (market) => {
      const bestOf = watchBestOrders(market);
      const people = new Map<string, Person>();
      const present = new Map<string, Trader>();
      const keyOf = ({ id, side, owner }: Trader): string =>
        owner === undefined ? `#${id}` : `${side} ${owner}`;
      let lastTrade = -1;

      market.arrivals$.subscribe((trader) => {
        const person = people.get(keyOf(trader)) ?? new Person(trader, step, random);
        people.set(keyOf(trader), person);
        present.set(trader.id, trader);
        person.unit = trader;
        person.units++;
      });
      market.outcomes$.subscribe((outcome) => {
        const trader = present.get(outcome.trader);
        if (!trader || outcome.status === 'rejected') return;
        present.delete(trader.id);
        if (trader.owner === undefined) people.delete(keyOf(trader));
        else people.get(keyOf(trader))!.units--;
      });
      market.fills$.subscribe(({ period, buyerPrice, sellerPrice }) => {
        lastTrade = period;
        for (const person of people.values())
          person.onTrade(person.unit.side === 'buyer' ? buyerPrice : sellerPrice);
      });

      return quoteEachPeriod(market, { activity, random }, (trader) => {
        const person = people.get(keyOf(trader))!;
        person.unit = trader;
        const best = bestOf(trader.side);
        if (lastTrade < market.period - 1 && !Number.isNaN(best)) person.concedeTo(best);
        return person.price;
      });
    },
});
