import type { BookOrder, Side } from '../../sdk/index.js';
import { unboxed, type Population } from '../traders/population.js';

/** An order in the book. It is frozen for users' mechanisms, so the checks use what the agent really claimed. */
export class PlacedOrder implements BookOrder {
  readonly #traderIndex: number;
  #position = 0;
  declare readonly trader: string;
  declare readonly side: Side;
  declare readonly arrival: number;
  declare readonly departure: number;
  declare readonly value: number;

  constructor(
    traderIndex: number,
    trader: string,
    side: Side,
    arrival: number,
    departure: number,
    value: number,
    frozen: boolean,
  ) {
    this.#traderIndex = traderIndex;
    this.trader = trader;
    this.side = side;
    this.arrival = arrival;
    this.departure = departure;
    this.value = value;
    if (frozen) Object.freeze(this);
  }

  static truthful(
    { ids, buys, arrivals, departures, values }: Population,
    trader: number,
    frozen: boolean,
  ): PlacedOrder {
    const side = buys[trader] ? 'buyer' : 'seller';
    const arrival = unboxed(arrivals[trader]);
    const departure = unboxed(departures[trader]);
    return new PlacedOrder(trader, ids[trader], side, arrival, departure, values[trader], frozen);
  }

  /** Where the order's trader stands in its population. */
  static traderIndex(order: PlacedOrder): number {
    return order.#traderIndex;
  }

  /** Where the order was last put in a book, or less than 0 if a sealed book took it or it is no order. */
  static position(order: unknown): number {
    return typeof order === 'object' && order !== null && #position in order ? order.#position : -1;
  }

  static moveTo(order: PlacedOrder, position: number): void {
    order.#position = position;
  }
}
