import { z } from 'zod';
import { forkable, type BookOrder, type HistoryUpdate, type Step } from '../../../sdk/index.js';
import { insertAscending } from '../ranking.js';

export function windowParam(orders: number, mostWorthTuning: number): z.ZodDefault<z.ZodInt> {
  return z
    .int()
    .min(1)
    .default(orders)
    .meta({
      description: 'How many of the latest past orders count.',
      tune: { min: 1, max: mostWorthTuning, scale: 'log' },
    });
}

/** The latest orders of history, with each side's values kept in ascending order as they come and go. */
class OrderWindow {
  bids: number[] = [];
  asks: number[] = [];
  private ring: BookOrder[] = [];
  private oldest = 0;

  constructor(private readonly size: number) {}

  add(order: BookOrder): void {
    if (this.ring.length < this.size) {
      this.ring.push(order);
    } else {
      this.remove(this.ring[this.oldest]);
      this.ring[this.oldest] = order;
      this.oldest = (this.oldest + 1) % this.size;
    }
    insertAscending(order.side === 'buyer' ? this.bids : this.asks, order.value);
  }

  private remove({ side, value }: BookOrder): void {
    const values = side === 'buyer' ? this.bids : this.asks;
    let at = values.length - 1;
    for (let carried = values[at]; carried !== value;) {
      const below = values[--at];
      values[at] = carried;
      carried = below;
    }
    values.pop();
  }

  copy(): OrderWindow {
    const copy = new OrderWindow(this.size);
    copy.bids = this.bids.slice();
    copy.asks = this.asks.slice();
    copy.ring = this.ring.slice();
    copy.oldest = this.oldest;
    return copy;
  }
}

/** A statistic of the last `size` orders of history (Δ in the paper). Both arrays ascend, and change later. */
export function overWindow<Statistic>(
  size: number,
  statistic: (bids: readonly number[], asks: readonly number[]) => Statistic,
): Step<HistoryUpdate, Statistic> {
  return forkable(
    new OrderWindow(size),
    (window) => window.copy(),
    (window, { left }) => {
      for (const order of left) window.add(order);
      return statistic(window.bids, window.asks);
    },
  );
}
