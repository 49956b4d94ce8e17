import { count } from '../core/format.js';

/** The most points that a line over time has. */
const BINS = 150;

/** The mean and range of the numbers in each of a fixed number of stretches of time. */
export class Bins {
  private readonly bins = new Map<
    number,
    { size: number; period: number; sum: number; low: number; high: number }
  >();

  /** Periods in a bin. */
  readonly width: number;

  constructor(
    private readonly first: number,
    last: number,
  ) {
    this.width = Math.ceil((last - first + 1) / BINS);
  }

  get axisTitle(): string {
    return this.width > 1 ? `Period (a point for every ${count(this.width)})` : 'Period';
  }

  add(period: number, number: number): void {
    const index = Math.floor((period - this.first) / this.width);
    let bin = this.bins.get(index);
    if (!bin) this.bins.set(index, (bin = { size: 0, period: 0, sum: 0, low: number, high: number }));
    bin.period += (period - bin.period) / ++bin.size;
    bin.sum += number;
    bin.low = Math.min(bin.low, number);
    bin.high = Math.max(bin.high, number);
  }

  points(): { x: number; y: number; low: number; high: number }[] {
    return [...this.bins.values()]
      .map(({ size, period, sum, low, high }) => ({ x: period, y: sum / size, low, high }))
      .sort((a, b) => a.x - b.x);
  }
}
