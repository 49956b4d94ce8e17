import { extent } from 'd3-array';
import { area, line } from 'd3-shape';
import type { JSX } from 'preact';
import { listed } from '../../core/format.js';
import { xAxis, yAxis } from './axes.js';
import type { Axis, LineChart } from './chart.js';
import { Frame, isNarrow, NoFigures, type ChartProps } from './frame.js';
import { key } from './key.js';
import { Marker } from './marks.js';
import { beyond, inView, roughly } from './outliers.js';
import { fitScale, isNumber, type ScaleData } from './scale.js';
import { stretchesOf, type Point } from './stretches.js';

const MOST_MARKERS = 25;
const PLAIN = { dash: 'none', shape: undefined };

/** The points that get a marker. A long line has only a few, and not where its neighbours have theirs. */
function marked(points: readonly Point[], series: number): readonly Point[] {
  if (points.length <= MOST_MARKERS) return points;
  const stride = Math.ceil(points.length / 6);
  const offset = Math.floor(stride * ((0.3 + series * 0.38) % 1));
  return points.filter((_, at) => at % stride === offset);
}

/** Leaves outliers off the axis, and says so in its title. A log scale or fixed ends need no cut. */
function cutToView(axis: Axis, points: readonly Point[]): [Axis, ScaleData] {
  const values = points.map(({ y }) => y);
  const bounds = points.flatMap(({ low, high }) => [low, high]).filter(isNumber);
  if (axis.scale === 'log' || axis.domain) return [axis, { values, bounds }];
  const view = inView(points.map((point) => ({ ...point, value: point.y })));
  const { domain } = fitScale(axis, view, 1);
  const cut = (extent([...values, ...bounds]) as number[]).filter((end) => beyond(end, domain));
  const note = cut.length > 0 ? `. Cut at the edge: the figures reach ${listed(cut.map(roughly))}` : '';
  return [{ ...axis, title: axis.title + note }, view];
}

export function Lines(props: ChartProps<LineChart>): JSX.Element {
  const { chart, width, palette } = props;
  const styles = chart.series.map((one) => ({ label: one.label, ...palette(one), ...(one.plain && PLAIN) }));
  const stretches = chart.series.flatMap((one, series) =>
    stretchesOf(one.points).map((points) => ({ points, series, ...styles[series] })),
  );
  if (stretches.length === 0) return <NoFigures {...props} />;
  const height = (isNarrow(width) ? 240 : 280) + (chart.series.length > 7 ? 90 : 0);
  const drawn = stretches.flatMap(({ points }) => points);
  const up = yAxis(...cutToView(chart.y, drawn), width, height);
  const values = chart.series.flatMap(({ points }) => points.map(({ x }) => x)).filter(isNumber);
  const across = xAxis(chart.x, { values }, up.box, false);
  const legend = key(styles, across.bottom + 6, width);

  const x = (point: Point): number => across.place(point.x);
  const y = (field: 'y' | 'low' | 'high') => (point: Point) => up.place(point[field]!);
  const bands = stretches.map(({ points, colour }) => {
    const band = area(
      x,
      y('low'),
      y('high'),
    )(points.filter(({ low, high }) => isNumber(low) && isNumber(high)));
    // A lone point's band has no width, so it is drawn as a stroke.
    const paint = points.length > 1 ? { fill: colour, opacity: 0.18 } : { stroke: colour, opacity: 0.5 };
    return band && <path d={band} stroke-width={2} {...paint} />;
  });
  return (
    <Frame {...props} height={legend.bottom}>
      {up.element}
      {across.element}
      {bands}
      <g class="marks" fill="none" stroke-width={1.75} stroke-linejoin="round">
        {stretches.map(({ points, colour, dash }) => (
          <path d={line(x, y('y'))(points)!} stroke={colour} stroke-dasharray={dash} />
        ))}
        {stretches.map(({ points, series, colour, shape }) =>
          marked(points, series).map(
            (point) =>
              shape && (
                <Marker
                  x={x(point)}
                  y={up.place(point.y)}
                  shape={shape}
                  area={isNarrow(width) ? 27 : 36}
                  fill={colour}
                />
              ),
          ),
        )}
      </g>
      {legend.element}
    </Frame>
  );
}
