import { LIMITS } from '../../engine/index.js';
import {
  generatePopulation,
  generatorSettings,
  populationOf,
  type Population,
} from '../../engine/internal.js';
import { createRandom, type Prior } from '../../sdk/index.js';
import type { SearchMarketConfig } from './result.js';

/** Values in a market with ties are multiples of this. The generator's mean is 100. */
const GRID = 10;

/** A kind of market. Each setting is drawn from its list. Sizes are per side. */
interface Shape {
  readonly sizes: readonly number[];
  readonly periods: readonly number[];
  readonly patiences: readonly number[];
  /** The share of the traders who stay for the maximal patience. */
  readonly patientShares: readonly number[];
}

/** Each kind of small market shows faults that the other seldom does. */
const SMALL: readonly Shape[] = [
  // Busy, with many stays of the maximal patience. Those face no admission price, so strict rules trade.
  { sizes: [3, 4, 5, 6, 7], periods: [2, 3], patiences: [1, 1, 2], patientShares: [0.5, 0.8] },
  // Thin, so that orders wait, and later arrivals are admitted or refused because of them.
  { sizes: [2, 4, 5, 6, 8], periods: [4, 5, 6], patiences: [2, 3, 3, 4], patientShares: [0, 0, 0.3] },
];

interface Larger extends Shape {
  /** How many traders each search takes. */
  readonly sample: number;
  /** How often its traders come, each time under new ids, and so with new lotteries. */
  readonly rounds?: number;
  /** What its money is multiplied by. */
  readonly scale?: number;
}

const crowded = (size: number, periods: number, patience: number, sample: number): Larger => ({
  sizes: [size],
  periods: [periods],
  patiences: [patience],
  patientShares: [0.8],
  sample,
});
const long = (periods: number): Larger => ({
  sizes: [2 * periods, 3 * periods],
  periods: [periods],
  patiences: [1, 2, 3],
  patientShares: [0.5, 0.8],
  sample: 8,
});
const patient = (patience: number, sample: number): Larger => ({
  sizes: [5, 6, 8],
  periods: [2, 4],
  patiences: [patience],
  patientShares: [0.5],
  sample,
});
const rescaled = (scale: number): Larger => ({ ...crowded(6, 2, 1, 6), scale });
const REPEATED: Larger = {
  sizes: [3, 4, 5],
  periods: [1, 2],
  patiences: [1],
  patientShares: [0.8],
  sample: 30,
  rounds: 20,
};

/**
 * A search takes these in turn: a crowded book, a long history, one small market under many lotteries, long stays,
 * and another scale of money.
 */
const LARGER: readonly Larger[] = [
  [crowded(15, 1, 1, 5), long(60), REPEATED, patient(6, 3), rescaled(1000)],
  [crowded(40, 0.5, 0, 5), long(300), REPEATED, patient(10, 2), rescaled(0.001)],
  [crowded(30, 3, 2, 3), long(120), REPEATED, patient(7, 3), rescaled(20)],
  [crowded(120, 0.5, 0, 2), long(1200), REPEATED, patient(24, 1), rescaled(1e7)],
].flat();

/** A market with widely spread values, and often with ties. */
function randomMarket(config: SearchMarketConfig, shapes: readonly Shape[], seed: number): Population {
  const random = createRandom(seed, 'small market');
  const shape = random.pick(shapes);
  const size = config.size ?? random.pick(shape.sizes);
  const periods = random.pick(shape.periods);
  const patience = random.pick(shape.patiences);
  const ties = random() < 0.5 && config.spread === undefined && config.volatility === undefined;
  const patientShare = config.patienceDistribution ? 0 : random.pick(shape.patientShares);
  const settings = generatorSettings({
    size,
    patience: config.patience ?? patience,
    interarrival: config.interarrival ?? periods / (2 * Math.max(1, size)),
    spread: config.spread ?? 1,
    volatility: config.volatility,
    patienceDistribution: config.patienceDistribution,
  });
  const generated = generatePopulation(settings, seed);
  const rounded = (value: number): number => (ties ? GRID * Math.round(value / GRID) : value);
  const traders = generated.traders().map((trader) => ({
    ...trader,
    departure: random() < patientShare ? trader.arrival + settings.patience : trader.departure,
    value: rounded(trader.value),
  }));
  const { typical, min, max } = generated.prior;
  const prior = config.prior ?? { typical, min: rounded(min), max: rounded(max) };
  return populationOf(traders, { patience: settings.patience, prior });
}

export const smallMarket = (config: SearchMarketConfig, seed: number): Population =>
  randomMarket(config, SMALL, seed);

function repeated(market: Population, rounds: number): Population {
  const traders = Array.from({ length: rounds }, (_, round) =>
    market.traders().map((trader) => ({
      ...trader,
      id: `${trader.id}.${round + 1}`,
      arrival: trader.arrival + round * market.lastPeriod,
      departure: trader.departure + round * market.lastPeriod,
    })),
  );
  return populationOf(traders.flat(), market);
}

/** Moves a market's values so that its least, typical and largest become those of another prior. */
function fitted(market: Population, prior: Prior): Population {
  const { typical } = market.prior;
  const moved = (value: number): number => {
    if (value === typical) return prior.typical;
    const end = value < typical ? 'min' : 'max';
    const share = (value - typical) / (market.prior[end] - typical);
    const exact = (1 - share) * prior.typical + share * prior[end];
    return Math.min(LIMITS.value, Number(exact.toPrecision(12)));
  };
  const traders = market.traders().map((trader) => ({ ...trader, value: moved(trader.value) }));
  return populationOf(traders, { patience: market.patience, prior });
}

const scaled = ({ typical, min, max }: Prior, scale: number): Prior => ({
  typical: scale * typical,
  min: scale * min,
  max: scale * max,
});

export function largerMarket(
  config: SearchMarketConfig,
  turn: number,
  seed: number,
): { population: Population; sample: number } {
  const { sample, rounds, scale, ...shape } = LARGER[turn % LARGER.length];
  // A high volatility would overflow the values of a long market.
  const periods = shape.periods.map((length) => Math.min(length, (100 / (config.volatility ?? 0)) ** 2));
  const drawn = randomMarket({ ...config, prior: null }, [{ ...shape, periods }], seed);
  const prior = config.prior ?? (scale && scaled(drawn.prior, scale));
  const market = prior ? fitted(drawn, prior) : drawn;
  return { population: rounds ? repeated(market, rounds) : market, sample };
}
