import type { BookOrder, Side } from '../../sdk/index.js';

/** An order in the book. It is frozen, so the checks on a mechanism use what the agent really claimed. */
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
  ) {
    this.#traderIndex = traderIndex;
    this.trader = trader;
    this.side = side;
    this.arrival = arrival;
    this.departure = departure;
    this.value = value;
    Object.freeze(this);
  }

  /** Where the order's trader stands in its population. */
  static traderIndex(order: PlacedOrder): number {
    return order.#traderIndex;
  }

  /** Where the order was last put in a book, or −1 for anything that is not an order of ours. */
  static position(order: unknown): number {
    return typeof order === 'object' && order !== null && #position in order ? order.#position : -1;
  }

  static moveTo(order: PlacedOrder, position: number): void {
    order.#position = position;
  }
}
