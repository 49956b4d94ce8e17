/** The highest price since any recent period. For the lowest, post prices with their sign changed. */
export class RunningMax {
  /** Each price here is higher than every later one. */
  private periods: number[] = [];
  private prices: number[] = [];

  post(period: number, price: number, patience: number): void {
    const { periods, prices } = this;
    while (prices.length > 0 && prices[prices.length - 1] <= price) {
      prices.pop();
      periods.pop();
    }
    periods.push(period);
    prices.push(price);
    if (periods.length > 2 * patience + 16) {
      this.periods = periods.slice(-patience - 1);
      this.prices = prices.slice(-patience - 1);
    }
  }

  since(period: number): number {
    const at = this.placeOf(period);
    return at < this.prices.length ? this.prices[at] : -Infinity;
  }

  /** The latest period in which the highest price since this one was posted. */
  postedIn(period: number): number {
    return this.periods[this.placeOf(period)];
  }

  private placeOf(period: number): number {
    const { periods } = this;
    let low = 0;
    let high = periods.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (periods[middle] < period) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  copy(): RunningMax {
    const copy = new RunningMax();
    copy.periods = this.periods.slice();
    copy.prices = this.prices.slice();
    return copy;
  }
}
