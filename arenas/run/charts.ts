import type { PlayedMarket } from '../../engine/market/market-loop.js';
import { traderOutcomes } from '../../engine/market/score.js';
import type { Fill } from '../../sdk/index.js';
import type { Chart, LineChart } from '../report/chart.js';

/** The most traders whose stays are drawn one by one. */
export const SMALL_MARKET = 60;
const BINS = 200;

/** The mean and range of the numbers in each of a fixed number of stretches of time. */
class Bins {
  private readonly bins = new Map<
    number,
    { count: number; period: number; sum: number; low: number; high: number }
  >();

  constructor(
    private readonly first: number,
    private readonly width: number,
  ) {}

  add(period: number, number: number): void {
    const index = Math.floor((period - this.first) / this.width);
    let bin = this.bins.get(index);
    if (!bin) this.bins.set(index, (bin = { count: 0, period: 0, sum: 0, low: number, high: number }));
    bin.period += (period - bin.period) / ++bin.count;
    bin.sum += number;
    bin.low = Math.min(bin.low, number);
    bin.high = Math.max(bin.high, number);
  }

  points(): { x: number; y: number; low: number; high: number }[] {
    return [...this.bins.values()]
      .map(({ count, period, sum, low, high }) => ({ x: period, y: sum / count, low, high }))
      .sort((a, b) => a.x - b.x);
  }
}

function valuesAndPrices({ population, ledger }: PlayedMarket): LineChart {
  const { arrivals, size, values, buys } = population;
  const width = Math.ceil((arrivals[size - 1] - arrivals[0] + 1) / BINS);
  const [trueValues, paid, received] = [0, 1, 2].map(() => new Bins(arrivals[0], width));
  for (let trader = 0; trader < size; trader++) {
    trueValues.add(arrivals[trader], values[trader]);
    if (ledger.traded(trader))
      (buys[trader] ? paid : received).add(ledger.periods[trader], ledger.prices[trader]);
  }
  const means = (bins: Bins): { x: number; y: number }[] => bins.points().map(({ x, y }) => ({ x, y }));
  const series = [
    { label: 'values (mean and range)', points: trueValues.points() },
    { label: 'buyers paid', points: means(paid) },
    { label: 'sellers received', points: means(received) },
  ];
  const lowest = Math.min(...trueValues.points().map(({ low }) => low), ...means(received).map(({ y }) => y));
  const highest = Math.max(...trueValues.points().map(({ high }) => high));
  return {
    type: 'lines',
    name: 'prices',
    title: 'Values and prices over time',
    x: { title: 'Period' },
    y: { title: 'Value or price', scale: lowest > 0 && highest > 100 * lowest ? 'log' : 'linear' },
    series,
  };
}

/** The charts that need more than a result holds. Their size does not grow with the market's. */
export function marketCharts(played: PlayedMarket, fills: readonly Fill[]): Chart[] {
  const { size } = played.population;
  if (size === 0) return [];
  if (size > SMALL_MARKET) return [valuesAndPrices(played)];
  const stays = [...traderOutcomes(played)];
  const title = "Each trader's stay, with the matches";
  return [{ type: 'timeline', name: 'stays', title, stays, matches: fills }, valuesAndPrices(played)];
}
