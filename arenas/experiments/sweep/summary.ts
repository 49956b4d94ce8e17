import { trialSeed } from '../../../engine/internal.js';
import { describeMarket } from '../../core/markets/source.js';
import type { PluginConfig } from '../../core/plugins/choice.js';
import { LOSS_COLUMNS } from '../../report/losses.js';
import { nameAmong, namer } from '../../report/plugin-names.js';
import { listed, percent, plural, capitalized } from '../../core/format.js';
import { NO_OPTIMUM, type Column, type Summary, type Table } from '../../report/summary.js';
import { MEASURES } from '../tally.js';
import { isGeneratorAxis } from './resolve-axes.js';
import { chartNote, sweepCharts } from './charts.js';
import type { TrialRow } from './comparisons.js';
import { axisCells, axisColumns, differenceSections, lossSections, placeOf } from './sections.js';
import type { SweepConfig, SweepResult, SweepRow } from './result.js';

type Measured = SweepRow & { readonly allocative: number };

/** A mechanism under which lying pays looks better with honest traders than it may be. */
const honesty = ({ config: { agents, mechanisms }, rows }: SweepResult): string =>
  mechanisms.length > 1 &&
  rows.some(({ allocative }) => allocative !== null) &&
  agents.every(({ name, file }) => name === 'truthful' && file === null)
    ? ' All traders tell the truth here, even where lying would pay.'
    : '';

function answerOf({ config, rows }: SweepResult): string {
  const measured = rows.filter((row): row is Measured => row.allocative !== null);
  if (measured.length === 0) return NO_OPTIMUM;
  const [leader, ...others] = config.mechanisms
    .map(({ label }) => {
      const own = measured
        .filter(({ mechanism }) => mechanism === label)
        .sort((a, b) => a.allocative - b.allocative);
      return { label, own, mean: own.reduce((sum, { allocative }) => sum + allocative, 0) / own.length };
    })
    .sort((a, b) => b.mean - a.mean);
  const [worst, best] = [leader.own[0], leader.own[leader.own.length - 1]];
  const span =
    worst.allocative === best.allocative
      ? `is ${percent(best.allocative)} throughout`
      : `runs from ${percent(worst.allocative)} at ${placeOf(worst)} to ${percent(best.allocative)} at ${placeOf(best)}`;
  if (others.length === 0) return `The allocative efficiency of ${leader.label} ${span}.`;
  const means = [leader, ...others].map(({ label, mean }) => `${percent(mean)} for ${label}`);
  return `Averaged over the sweep, allocative efficiency is ${listed(means)}. That of ${leader.label} ${span}.`;
}

function settingOf({ market, axes, agents, trials, seed }: SweepConfig): string {
  const varied = Object.fromEntries(axes.filter(isGeneratorAxis).map(({ name }) => [name, '(varied)']));
  const each =
    market.source === 'traders' && !market.scenario
      ? `${plural(trials, 'trial')}, each with its own assignment and lotteries,`
      : plural(trials, 'market');
  return (
    `${capitalized(describeMarket({ ...market, ...varied }))}; ${each} per point, seed ${seed}. ` +
    `Agents: ${listed(agents.map(({ label }) => label))}.`
  );
}

function notesOf({ config, rows }: SweepResult): string[] {
  const faults = rows.some((row) => row.faults > 0);
  return [
    'Figures are shares of the offline optimum, each followed by its standard error.',
    ...(rows.some(({ trials }) => trials < config.trials)
      ? ['Markets with an optimum of 0 are left out. The JSON has how many count at each point.']
      : []),
    ...(faults
      ? ['Agents sent invalid orders, which lowers these figures. `chainmarket run` shows the first one.']
      : []),
  ];
}

/** The result with every label replaced by what a reader should call the plugin. */
function withNames(result: SweepResult): SweepResult {
  const { config, rows } = result;
  const named = (plugins: readonly PluginConfig[]): PluginConfig[] =>
    plugins.map((plugin) => ({ ...plugin, label: nameAmong(plugin, plugins) }));
  const nameOf = namer(config.mechanisms);
  return {
    ...result,
    config: { ...config, mechanisms: named(config.mechanisms), agents: named(config.agents) },
    rows: rows.map((row) => ({ ...row, mechanism: nameOf(row.mechanism) })),
    differences: result.differences?.map((one) => ({
      ...one,
      mechanism: nameOf(one.mechanism),
      versus: nameOf(one.versus),
    })),
  };
}

function trialTable({ config }: SweepResult, trialRows: readonly TrialRow[]): Table {
  const titles = ['trial', 'seed', ...Object.keys(MEASURES)].map((title) => ({ title }));
  return {
    name: 'trials',
    columns: [
      { title: 'mechanism' },
      ...axisColumns(config),
      ...titles,
      ...(config.losses ? LOSS_COLUMNS : []),
    ],
    rows: trialRows.map((row) => [
      row.mechanism,
      ...axisCells(config, row),
      ...[row.trial + 1, trialSeed(config.seed, row.trial), ...row.figures],
    ]),
  };
}

export function summarizeSweep(given: SweepResult, trialRows: readonly TrialRow[] = []): Summary {
  const result = withNames(given);
  const { config, rows } = result;
  const names = config.axes.map(({ name }) => name);
  const measures = ['allocative', 'net', 'revenue'] as const;

  return {
    title: `A sweep of ${listed(names)}`,
    answer: answerOf(result) + honesty(result),
    sections: [
      ...measures.map((measure) => ({
        title: MEASURES[measure].title,
        charts: sweepCharts(result, measure),
      })),
      {
        title: 'Every point',
        paragraphs: [settingOf(config)],
        table: {
          name: 'sweep',
          columns: [
            { title: 'mechanism' },
            ...axisColumns(config),
            ...measures.flatMap((measure): Column[] => [
              { title: measure, format: 'share' },
              { title: 'std. error', csvTitle: MEASURES[measure].stderr, format: 'share' },
            ]),
          ],
          rows: rows.map((row) => [
            row.mechanism,
            ...axisCells(config, row),
            ...measures.flatMap((measure) => [row[measure], row[MEASURES[measure].stderr]]),
          ]),
        },
        notes: [[...notesOf(result), chartNote(config.axes)].join(' ')],
        download: { what: "Each trial's figures", table: trialTable(given, trialRows) },
      },
      ...differenceSections(result),
      ...lossSections(result),
    ],
  };
}
