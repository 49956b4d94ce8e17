import { describeMarket } from '../../core/markets/source.js';
import { listed, plural, share, capitalized } from '../../core/format.js';
import { shareColumns, type Section, type Summary, NO_OPTIMUM } from '../../report/summary.js';
import { labelWithout } from '../parameters.js';
import { MEASURES } from '../tally.js';
import type { TuneConfig, TuneResult } from './result.js';

const objectiveTitle = ({ objective }: TuneConfig): string =>
  objective === 'utility' ? 'Utility' : MEASURES[objective].title;

function subjectOf({ role, plugin, param, mechanism, agents }: TuneConfig): string {
  const config = role === 'agent' ? agents.find(({ label }) => label === plugin) : mechanism;
  return config ? labelWithout(config, [param]) : plugin;
}

const isFlat = ({ samples }: TuneResult): boolean =>
  samples.some(({ value }) => value !== samples[0].value) &&
  samples.every(({ mean }) => mean === samples[0].mean);

function verdictOf({ gain, tuned, baseline }: TuneResult): string {
  if (tuned.value === baseline.value) return ', and that is the value it already has';
  if (baseline.mean === null) return '';
  const against = `, against ${share(baseline.mean)} ${baseline.value === null ? 'with the default' : `at ${baseline.value}`}`;
  if (gain.low === null || gain.high === null) return against;
  return `${against}: ${gain.low > 0 ? 'a clear gain' : gain.high < 0 ? 'a clear loss' : 'no clear difference'}`;
}

function answerOf(result: TuneResult): string {
  const { config, best, tuned } = result;
  const objective = objectiveTitle(config).toLowerCase();
  if (isFlat(result))
    return `No value of ${config.param} that was tried changes the ${objective} of ${subjectOf(config)}.`;
  const found = `The best ${config.param} found for ${subjectOf(config)} is ${best}.`;
  if (tuned.mean === null) return `${found} It could not be measured on other markets. ${NO_OPTIMUM}`;
  return `${found} On markets that the search never saw, its ${objective} is ${share(tuned.mean)}${verdictOf(result)}.`;
}

function measuredSection({ config, tuned, baseline, gain }: TuneResult): Section {
  const { market, measuredFrom, trials, seed, mechanism, agents, role } = config;
  const markets =
    measuredFrom === null
      ? plural(trials, 'market')
      : `${plural(trials, 'trial')} on those who arrive from period ${measuredFrom}, with the earlier ones kept for the search`;
  const unit =
    role === 'agent'
      ? "Utility is the agent's own, after it has acted for every trader once, as a share"
      : 'Figures are shares';
  return {
    title: 'Measured afterwards',
    paragraphs: [
      `${capitalized(describeMarket(market))}; ${markets}, seed ${seed}. Mechanism: ${mechanism.label}. Agents: ${listed(agents.map(({ label }) => label))}.`,
    ],
    table: {
      name: 'measured',
      columns: [
        { title: 'setting' },
        { title: config.param },
        ...shareColumns(config.objective, 'low', 'high'),
      ],
      rows: [
        ['tuned', tuned.value, tuned.mean, tuned.low, tuned.high],
        ['as given', baseline.value, baseline.mean, baseline.low, baseline.high],
        ['gain', null, gain.mean, gain.low, gain.high],
      ],
    },
    notes: [
      `${unit} of the offline optimum. Low and high are the ends of a 95% interval.`,
      ...(tuned.faults + baseline.faults > 0
        ? ['Agents sent invalid orders. `chainmarket run` shows the first one.']
        : []),
    ],
  };
}

function searchSection(result: TuneResult): Section {
  const { config, samples, best } = result;
  const { param, range, tuningTrials } = config;
  const curve = [...new Map(samples.map((sample) => [sample.value, sample])).values()].sort(
    (a, b) => a.value - b.value,
  );
  const atEnd = !isFlat(result) && range.min < range.max && (best === range.min || best === range.max);
  return {
    title: 'The search',
    paragraphs: [
      `It tried ${plural(curve.length, 'value')} from ${range.min} to ${range.max} on a ${range.scale} scale, all in the same ${plural(tuningTrials, 'trial')}.` +
        (atEnd
          ? ` The best is at an end of that range: if ${param} can go further, widen it with --range.`
          : ''),
    ],
    charts: [
      {
        type: 'lines',
        name: 'search',
        title: `${objectiveTitle(config)} on the tuning markets, with 95% intervals`,
        x: { title: param, scale: range.scale },
        y: { title: 'Share of the optimum' },
        series: [
          {
            label: subjectOf(config),
            points: curve.map(({ value, mean, low, high }) => ({ x: value, y: mean, low, high })),
          },
          {
            label: `best found: ${best}`,
            points: curve.flatMap(({ value, mean }) => (value === best ? [{ x: value, y: mean }] : [])),
          },
        ],
      },
    ],
    table: {
      name: 'samples',
      columns: [
        { title: 'round', format: 'count' },
        { title: param },
        ...shareColumns(config.objective, 'smoothed'),
      ],
      rows: samples.map(({ round, value, mean, smoothed }) => [round, value, mean, smoothed]),
    },
  };
}

export function summarizeTune(result: TuneResult): Summary {
  return {
    title: `Tuning ${result.config.param} of ${subjectOf(result.config)}`,
    answer: answerOf(result),
    sections: [measuredSection(result), searchSection(result)],
  };
}
