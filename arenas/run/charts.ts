import { traderOutcomes, type PlayedMarket } from '../../engine/internal.js';
import type { Fill } from '../../sdk/index.js';
import type { Chart, LineChart } from '../report/charts/chart.js';
import { Bins } from './bins.js';

/** The most traders whose stays are drawn one by one. */
export const SMALL_MARKET = 60;

function valuesAndPrices({ population, ledger }: PlayedMarket): LineChart {
  const { arrivals, size, values, buys } = population;
  let last = arrivals[size - 1];
  for (let trader = 0; trader < size; trader++) {
    if (ledger.traded(trader)) last = Math.max(last, ledger.periods[trader]);
  }
  const [trueValues, paid, received] = [0, 1, 2].map(() => new Bins(arrivals[0], last));
  for (let trader = 0; trader < size; trader++) {
    trueValues.add(arrivals[trader], values[trader]);
    if (ledger.traded(trader))
      (buys[trader] ? paid : received).add(ledger.periods[trader], ledger.prices[trader]);
  }
  const means = (bins: Bins): { x: number; y: number }[] => bins.points().map(({ x, y }) => ({ x, y }));
  const series = [
    { label: "arrivals' values: mean and range", tone: 'neutral', points: trueValues.points() },
    { label: 'mean price that buyers paid', tone: 'buyer', points: means(paid) },
    { label: 'mean price that sellers received', tone: 'seller', points: means(received) },
  ] as const;
  const heights = series.flatMap(({ points }) => points.map(({ y }) => y));
  return {
    type: 'lines',
    name: 'prices',
    title: 'Values and prices over time',
    x: { title: trueValues.axisTitle },
    y: {
      title: 'Value or price',
      scale: Math.max(...heights) > 100 * Math.min(...heights) ? 'log' : 'linear',
    },
    series: series.filter(({ points }) => points.length > 0),
  };
}

/** The charts that need more than a result holds. Their size does not grow with the market's. */
export function marketCharts(
  played: PlayedMarket,
  fills: readonly Fill[],
  nameOf: (label: string) => string,
): Chart[] {
  const { size } = played.population;
  if (size === 0) return [];
  if (size > SMALL_MARKET) return [valuesAndPrices(played)];
  const stays = [...traderOutcomes(played)].map((stay, trader) => ({
    ...stay,
    agent: played.agentStats.length > 1 ? nameOf(stay.agent) : undefined,
    claim: played.ledger.lastClaim(trader),
  }));
  const title = "Each trader's stay, with the matches";
  return [{ type: 'timeline', name: 'stays', title, stays, matches: fills }, valuesAndPrices(played)];
}
