import type { JSX } from 'preact';
import { xAxis } from './axes.js';
import type { IntervalChart } from './chart.js';
import { Frame, isNarrow, NoFigures, type ChartProps } from './frame.js';
import { Marker, Text } from './marks.js';
import { beyond, inView, roughly } from './outliers.js';
import { INK, MUTED } from './palette.js';
import { layOutRows } from './rows.js';
import { isNumber } from './scale.js';

const LANE_WIDTH = 8;

/** Gives each group of tied rows the first lane in which it touches no other. */
function lanesOf(ties: NonNullable<IntervalChart['ties']>): number[] {
  const ends: number[] = [];
  return ties.map((group) => {
    const free = ends.findIndex((end) => end < group[0]);
    const lane = free < 0 ? ends.length : free;
    ends[lane] = group.at(-1)!;
    return lane;
  });
}

/** A line with a square at each tied row. The rows that it only passes are not in the tie. */
const Tie = ({ x, ys }: { x: number; ys: readonly number[] }): JSX.Element => (
  <g class="tie">
    <line x1={x} x2={x} y1={ys[0]} y2={ys.at(-1)} stroke={INK} />
    {ys.map((y) => (
      <Marker x={x} y={y} shape="square" area={25} />
    ))}
  </g>
);

export function Intervals(props: ChartProps<IntervalChart>): JSX.Element {
  const { chart, width, palette } = props;
  const { rows, ties = [], reference } = chart;
  const known = rows.flatMap(({ value, low, high }) => (isNumber(value) ? [{ value, low, high }] : []));
  if (known.length === 0) return <NoFigures {...props} />;
  const names = rows.map(({ label }) => label);
  const rowHeight = isNarrow(width) || rows.length > 15 ? 18 : 22;
  const { left, bottom, middles, labels, stripes } = layOutRows(names, width, rowHeight);
  const lanes = lanesOf(ties);
  const right = width - 14 - LANE_WIDTH * (Math.max(-1, ...lanes) + 1);
  const { values, bounds } = inView(known);
  const title = chart.axis.title + (ties.length > 0 ? '. On the right, joined marks are tied' : '');
  const { place, domain, ...axis } = xAxis(
    { ...chart.axis, title },
    { values: [...values, reference].filter(isNumber), bounds },
    { left, right, top: 0, bottom },
  );

  const marks = rows.map(({ label, value, low, high }, at) => {
    const y = middles[at];
    if (!isNumber(value)) return <Text text="n/a" x={left + 10} y={y} muted />;
    const [side, off] = [beyond(value, domain), `${roughly(value)}, off the scale`];
    if (side < 0) return <Text text={`← ${off}`} x={left + 2} y={y} />;
    if (side > 0) return <Text text={`${off} →`} x={right - 2} y={y} anchor="end" />;
    const { colour, shape } = palette({ label });
    const ends = isNumber(low) && isNumber(high) ? [low, high] : [];
    return (
      <g fill={colour}>
        {ends.length > 0 && (
          <line x1={place(ends[0])} x2={place(ends[1])} y1={y} y2={y} stroke={colour} stroke-width={2.5} />
        )}
        {ends
          .filter((end) => beyond(end, domain))
          .map((end) => (
            <Marker x={place(end)} y={y} shape={end < value ? 'left' : 'right'} area={50} />
          ))}
        <Marker x={place(value)} y={y} shape={shape} area={56} />
      </g>
    );
  });
  return (
    <Frame {...props} height={axis.bottom}>
      {stripes}
      {axis.element}
      {labels}
      {isNumber(reference) && (
        <path d={`M${place(reference)} 0V${bottom}`} stroke={INK} opacity={MUTED} stroke-dasharray="4 3" />
      )}
      <g class="marks">{marks}</g>
      {ties.map((group, at) => (
        <Tie x={right + 10 + LANE_WIDTH * lanes[at]} ys={group.map((row) => middles[row])} />
      ))}
    </Frame>
  );
}
