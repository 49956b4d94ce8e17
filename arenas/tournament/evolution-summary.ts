import type { Chart } from '../report/charts/chart.js';
import { listed, percent, plural } from '../core/format.js';
import type { Section } from '../report/summary.js';
import type { Evolution, RestPoint } from './evolution.js';

function outcome({ shares, starts, allocative }: RestPoint, { agents, trajectories }: Evolution): string {
  const survivors = agents.flatMap((agent, at) => (shares[at] > 0 ? [{ agent, share: shares[at] }] : []));
  const end =
    survivors.length === 1
      ? `${survivors[0].agent} takes over`
      : `the population rests at ${listed(survivors.map(({ agent, share }) => `${percent(share)} ${agent}`))}`;
  return `From ${starts} of ${plural(trajectories.length, 'start')}, ${end}, and the market's allocative efficiency is then ${percent(allocative)}.`;
}

export function evolutionSection(mechanism: string, evolution: Evolution, suffix: string): Section {
  const { agents, groups, restPoints, trajectories } = evolution;
  const unsettled = trajectories.filter(({ restPoint }) => restPoint === null).length;
  const chart: Chart = {
    type: 'lines',
    name: `evolution${suffix}`,
    title: `Strategy shares under ${mechanism}, from an equal start`,
    x: { title: 'Time' },
    y: { title: 'Share of the population', domain: [0, 1] },
    series: agents.map((label, at) => ({
      label,
      points: trajectories[0].path.map(({ time, shares }) => ({ x: time, y: shares[at] })),
    })),
  };
  return {
    title: `If strategies spread by success under ${mechanism}`,
    paragraphs: [
      [
        ...restPoints.slice(0, 3).map((point) => outcome(point, evolution)),
        ...(unsettled > 0 ? [`From ${plural(unsettled, 'start')}, the shares never come to rest.`] : []),
      ].join(' '),
    ],
    charts: [chart],
    table: {
      name: `rest-points${suffix}`,
      columns: [
        { title: 'starts', format: 'count' },
        ...agents.map((title) => ({ title, format: 'percent' }) as const),
        { title: 'regret', format: 'share' },
        { title: 'at most', format: 'share' },
        ...['allocative', 'net', 'revenue'].map((title) => ({ title, format: 'percent' }) as const),
      ],
      rows: restPoints.map(({ starts, shares, regret, regretHigh, allocative, net, revenue }) => [
        starts,
        ...shares,
        regret,
        regretHigh,
        allocative,
        net,
        revenue,
      ]),
    },
    notes: [
      `Each row is a rest point. Its regret is the most score that one of the ${groups} groups of traders ` +
        'could gain by changing its agent; "at most" allows for the noise over trials, at 95%. ' +
        "Allocative, net and revenue are the market's at that rest point.",
    ],
  };
}
