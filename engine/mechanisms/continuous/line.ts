import type { BookOrder } from '../../../sdk/index.js';

/** An order in the continuous auction's own book. */
export interface Entry {
  order: BookOrder;
  /** The trader's lottery ticket, and its draw in the period in which the order came. */
  readonly ticket: number;
  luck: number;
  /** The price, negated for a bid, so that on both sides less is better. */
  rank: number;
  /** Counts the orders that came before it. */
  time: number;
  /** Its place in its line. */
  at: number;
}

const isAhead = (a: Entry, b: Entry): boolean => a.rank < b.rank || (a.rank === b.rank && a.time < b.time);

/** One side's standing orders, by price and then by time. It is a binary heap, whose entries know their places. */
export class Line {
  constructor(readonly entries: Entry[] = []) {}

  get best(): Entry | undefined {
    return this.entries.length > 0 ? this.entries[0] : undefined;
  }

  add(entry: Entry): void {
    this.settle(entry, this.entries.length);
  }

  remove(entry: Entry): void {
    const last = this.entries.pop()!;
    if (last !== entry) this.settle(last, entry.at);
  }

  copy(): Line {
    return new Line(this.entries.map((entry) => ({ ...entry })));
  }

  /** Puts an entry into a gap, which first moves up or down to where the entry belongs. */
  private settle(entry: Entry, gap: number): void {
    const { entries } = this;
    while (gap > 0 && isAhead(entry, entries[(gap - 1) >> 1])) gap = this.put(entries[(gap - 1) >> 1], gap);
    for (let child = 2 * gap + 1; child < entries.length; child = 2 * gap + 1) {
      if (child + 1 < entries.length && isAhead(entries[child + 1], entries[child])) child++;
      if (!isAhead(entries[child], entry)) break;
      gap = this.put(entries[child], gap);
    }
    this.put(entry, gap);
  }

  /** Returns the place that the entry had. */
  private put(entry: Entry, at: number): number {
    const from = entry.at;
    this.entries[at] = entry;
    entry.at = at;
    return from;
  }
}
