import { EQUILIBRIUM_PRICE, LABORATORY_MARKETS, laboratoryParams } from '../../../../engine/internal.js';
import { describeAll, type Host } from '../../../core/host.js';
import type { Finished } from '../../../arena.js';
import { resolveMarket } from '../../../core/markets/resolve.js';
import { Sample } from '../../../core/statistics.js';
import { LABORATORY_TRIALS } from '../options.js';
import { daysTrial, type Day } from './days-trial.js';
import { OTHERS } from './others.js';
import type { LaboratoryFigures, LaboratoryResult, LaboratoryRow } from './result.js';
import { summarizeLaboratory } from './summary.js';

const MECHANISM = 'continuous';
const AGENTS = [
  'zic:activity=0.25,ceiling=400',
  'zip-classic:activity=0.25',
  'gd:activity=0.25',
  // The best price moves by one tick a period, so with a tick of 1 the day would end before the two sides met.
  'shaver:activity=0.25,ceiling=400,tick=5',
];

const meanOf = (numbers: readonly number[]): number =>
  numbers.reduce((sum, number) => sum + number) / numbers.length;

/** Adds up the trials of one day, or of all days together. */
class DaysTally {
  private readonly efficiency = new Sample();
  private readonly price = new Sample();
  private readonly alpha = new Sample();

  add(days: readonly Day[]): void {
    this.efficiency.add(meanOf(days.map(({ efficiency }) => efficiency)));
    const prices = days.flatMap((day) => day.prices);
    if (prices.length === 0) return;
    this.price.add(meanOf(prices));
    const squares = prices.map((price) => price - EQUILIBRIUM_PRICE).map((distance) => distance * distance);
    this.alpha.add((100 * Math.sqrt(meanOf(squares))) / EQUILIBRIUM_PRICE);
  }

  figures(): LaboratoryFigures {
    return {
      efficiency: this.efficiency.estimate(),
      price: this.price.estimate(),
      alpha: this.alpha.estimate(),
    };
  }
}

export async function playLaboratory(
  host: Host,
  options: { readonly quick: boolean; readonly trials?: number; readonly seed: number },
): Promise<Finished<LaboratoryResult>> {
  const { quick, seed, trials = quick ? LABORATORY_TRIALS.quick : LABORATORY_TRIALS.full } = options;
  const { days, periods } = laboratoryParams.parse({});
  const config = {
    study: 'laboratory',
    mechanism: MECHANISM,
    agents: [...AGENTS],
    days,
    periods,
    trials,
    seed,
  } as const;
  const agents = await describeAll(host, 'agent', AGENTS);
  const mechanisms = await describeAll(host, 'mechanism', [MECHANISM]);
  const markets = [];
  for (const market of Object.keys(LABORATORY_MARKETS)) {
    markets.push({
      market,
      ...(await resolveMarket(host, { scenario: `laboratory:market=${market}`, seed })),
    });
  }
  host.trials.begin({ command: 'reproduce', ...config });

  const rows: LaboratoryRow[] = [];
  for (const { market, source, runner } of markets) {
    const tallies = agents.map(() => ({
      whole: new DaysTally(),
      byDay: Array.from({ length: days }, () => new DaysTally()),
    }));
    const setup = { source, seed, days, periods };
    const batch = {
      kind: daysTrial,
      title: market,
      setup,
      count: trials * agents.length,
      plugins: [...agents, ...mechanisms],
    };
    await runner.run(batch, (played, index) => {
      const { whole, byDay } = tallies[index % agents.length];
      whole.add(played);
      played.forEach((day, at) => byDay[at].add([day]));
    });
    rows.push(
      ...tallies.map(({ whole, byDay }, at) => ({
        market,
        agent: agents[at].config.name,
        ...whole.figures(),
        days: byDay.map((day) => day.figures()),
      })),
    );
  }
  const result = { ...host.header('reproduce'), config, rows, others: structuredClone(OTHERS) };
  return { result, summarize: () => summarizeLaboratory(result) };
}
