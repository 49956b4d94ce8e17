import type { Span } from '../../../engine/internal.js';

/** Numbers the periods that were played from 0, so that a gap between them takes no time and no room. */
export class Clock {
  readonly spans: Span[] = [];
  readonly length: number = 0;
  private readonly starts: number[] = [];

  /** Takes the spans of played periods, which may overlap. */
  constructor(spans: readonly Span[]) {
    for (const { first, last } of spans.toSorted((a, b) => a.first - b.first)) {
      const open = this.spans.at(-1);
      if (!open || first > open.last + 1) this.spans.push({ first, last });
      else this.spans[this.spans.length - 1] = { first: open.first, last: Math.max(open.last, last) };
    }
    for (const { first, last } of this.spans) {
      this.starts.push(this.length);
      this.length += last - first + 1;
    }
  }

  periodAt(step: number): number {
    const span = lastUpTo(this.starts, step, (start) => start);
    return this.spans[span].first + step - this.starts[span];
  }

  /** The step of the last played period up to this one, or −1 if there is none. */
  stepOf(period: number): number {
    const span = lastUpTo(this.spans, period, ({ first }) => first);
    if (span < 0) return -1;
    const { first, last } = this.spans[span];
    return this.starts[span] + Math.min(period, last) - first;
  }
}

/** The index of the last item of a sorted list whose key is at most the limit, or −1. */
export function lastUpTo<Item>(items: readonly Item[], limit: number, keyOf: (item: Item) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keyOf(items[middle]) <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
