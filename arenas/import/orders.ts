import type { Side } from '../../sdk/index.js';
import type { Fault } from './left-out.js';

const EVENT_KINDS = [undefined, 'opens', 'changes', 'closes'] as const;

/** What a log's own word for an event says of it. */
export type EventKind = (typeof EVENT_KINDS)[number];

/** One row, or all the events of one id. Its line and its terms are those of the first, and mean nothing with a fault. */
export interface LoggedOrder {
  line: number;
  side: Side;
  /** The value as written, with its sign. It and the quantity are NaN if they cannot be read. */
  value: number;
  quantity: number;
  owner: string;
  fault: Fault | undefined;
  firstEvent: EventKind;
  arrival: bigint;
  departure: bigint | undefined;
  rows: number;
  lastEvent: EventKind;
  /** Whether its events have different values. */
  repriced: boolean;
  /** Whether they open it twice, or on both sides. */
  reused: boolean;
}

const NUMBERS = 5;

/** Copies a string. A slice would keep the whole file in memory. */
export const detached = (text: string): string => JSON.parse(JSON.stringify(text)) as string;

/** Orders by id. They are kept in columns, since a million objects would pass the benchmark's limit on memory. */
export class Orders {
  private readonly indexes = new Map<string, number>();
  private numbers = new Float64Array(1024 * NUMBERS);
  private readonly arrivals: bigint[] = [];
  private readonly departures: (bigint | undefined)[] = [];
  private readonly owners: string[] = [];
  private readonly faults = new Map<number, Fault>();

  get size(): number {
    return this.indexes.size;
  }

  ids(): Iterable<string> {
    return this.indexes.keys();
  }

  /** A copy, which `set` must be given again if it is changed. */
  get(id: string): LoggedOrder | undefined {
    const index = this.indexes.get(id);
    return index === undefined ? undefined : this.at(index);
  }

  set(id: string, order: LoggedOrder): void {
    let index = this.indexes.get(id);
    if (index === undefined) this.indexes.set(detached(id), (index = this.arrivals.length));
    const at = index * NUMBERS;
    if (at === this.numbers.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    const { numbers } = this;
    numbers[at] = order.line;
    numbers[at + 1] = order.value;
    numbers[at + 2] = order.quantity;
    numbers[at + 3] = order.rows;
    numbers[at + 4] =
      Number(order.side === 'seller') |
      (Number(order.repriced) << 1) |
      (Number(order.reused) << 2) |
      (EVENT_KINDS.indexOf(order.firstEvent) << 3) |
      (EVENT_KINDS.indexOf(order.lastEvent) << 5);
    this.arrivals[index] = order.arrival;
    this.departures[index] = order.departure;
    this.owners[index] = order.owner;
    if (order.fault) this.faults.set(index, order.fault);
    else if (this.faults.size > 0) this.faults.delete(index);
  }

  delete(id: string): void {
    this.indexes.delete(id);
  }

  *[Symbol.iterator](): Generator<[id: string, order: LoggedOrder]> {
    for (const [id, index] of this.indexes) yield [id, this.at(index)];
  }

  private at(index: number): LoggedOrder {
    const { numbers } = this;
    const at = index * NUMBERS;
    const bits = numbers[at + 4];
    return {
      line: numbers[at],
      side: bits & 1 ? 'seller' : 'buyer',
      value: numbers[at + 1],
      quantity: numbers[at + 2],
      owner: this.owners[index],
      fault: this.faults.get(index),
      firstEvent: EVENT_KINDS[(bits >> 3) & 3],
      arrival: this.arrivals[index],
      departure: this.departures[index],
      rows: numbers[at + 3],
      lastEvent: EVENT_KINDS[(bits >> 5) & 3],
      repriced: Boolean(bits & 2),
      reused: Boolean(bits & 4),
    };
  }
}
