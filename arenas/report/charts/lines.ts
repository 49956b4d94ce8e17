import type { Axis, LineChart } from './chart.js';
import { amount, listed } from '../../core/format.js';
import { bottomAxis, leftAxis, type LeftAxis } from './axes.js';
import { key } from './key.js';
import type { Palette } from './palette.js';
import { own, type Plot, type Room } from './plot.js';
import { isNumber } from './scale.js';
import { stretchesOf, type Point } from './stretches.js';
import { beyond, inView } from './view.js';

const RIGHT = 14;
const MOST_MARKERS = 25;
const PLAIN = { dash: [1, 0], shape: undefined };

/** A long line has only a few markers, and not where its neighbours have theirs. */
function marked(points: readonly Point[], series: number): readonly Point[] {
  if (points.length <= MOST_MARKERS) return points;
  const stride = Math.ceil(points.length / 6);
  const offset = Math.floor(stride * ((0.3 + series * 0.38) % 1));
  return points.filter((_, at) => at % stride === offset);
}

/** An axis whose title says what it cuts off. A log scale or fixed ends need no cut. */
function verticalAxis(axis: Axis, points: readonly Point[], height: number, room: Room): LeftAxis {
  const values = points.map(({ y }) => y);
  const bounds = points.flatMap(({ low, high }) => [low, high]).filter(isNumber);
  if (axis.scale === 'log' || axis.domain) return leftAxis(axis, { values, bounds }, height, room.width);
  const view = inView(points.map((point) => ({ ...point, value: point.y })));
  const { domain } = leftAxis(axis, view, height, room.width).scale;
  const cut = [...values, ...bounds].filter((number) => beyond(number, domain));
  const ends = [
    cut.reduce((a, b) => Math.min(a, b), Infinity),
    cut.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const reach = ends
    .filter((end, at) => beyond(end, domain) === 2 * at - 1)
    .map((end) => amount(Number(end.toPrecision(3))));
  const title =
    cut.length > 0 ? `${axis.title}. Cut at the edge: the figures reach ${listed(reach)}` : axis.title;
  return leftAxis({ ...axis, title }, view, height, room.width);
}

export function lines(chart: LineChart, room: Room, palette: Palette): Plot | undefined {
  const styles = chart.series.map((series) => ({ ...palette(series), ...(series.plain && PLAIN) }));
  const stretches = chart.series
    .flatMap(({ points }, series) => stretchesOf(points).map((part) => ({ points: part, series })))
    .map(({ points, series }, stretch) => ({
      series,
      points: points.map((point) => ({ ...point, ...styles[series], stretch })),
    }));
  const points = stretches.flatMap((stretch) => stretch.points);
  if (points.length === 0) return undefined;
  const hasBand = ({ low, high }: Point): boolean => isNumber(low) && isNumber(high);
  const banded = points.filter(hasBand);
  const alone = stretches.flatMap((stretch) => (stretch.points.length === 1 ? stretch.points : []));

  const height = (room.narrow ? 240 : 280) + (chart.series.length > 7 ? 90 : 0);
  const left = verticalAxis(chart.y, points, height, room);
  const values = chart.series.flatMap((series) => series.points.map(({ x }) => x)).filter(isNumber);
  const bottom = bottomAxis(chart.x, { values }, room.width - left.width - RIGHT, false);
  const legend = key(
    chart.series.map(({ label }, at) => ({ label, ...styles[at] })),
    { x: -left.width, y: height + bottom.height + 6, width: room.width },
  );

  const position = { x: bottom.x, y: left.y };
  const detail = { field: 'stretch', type: 'nominal' } as const;
  const spanning = (some: Point[]): { values: Point[] } => ({
    values: some.map((point) => ({ ...point, y: point.low ?? point.y })),
  });
  return {
    height,
    padding: { left: left.width, right: RIGHT, top: left.top, bottom: bottom.height + 6 + legend.height },
    layers: [
      {
        data: spanning(banded),
        mark: { type: 'area', orient: 'vertical', color: own('colour'), opacity: 0.18 },
        encoding: { ...position, y2: { field: 'high' }, detail },
      },
      {
        data: spanning(alone.filter(hasBand)),
        mark: { type: 'rule', color: own('colour'), opacity: 0.5, strokeWidth: 2 },
        encoding: { ...position, y2: { field: 'high' } },
      },
      {
        data: { values: points },
        mark: { type: 'line', color: own('colour'), strokeDash: own('dash'), strokeWidth: 1.75 },
        encoding: { ...position, detail },
      },
      {
        data: {
          values: stretches.flatMap(({ points, series }) =>
            styles[series].shape ? marked(points, series) : [],
          ),
        },
        mark: { type: 'point', fill: own('colour'), shape: own('shape'), size: room.narrow ? 36 : 48 },
        encoding: position,
      },
      ...legend.layers,
    ],
  };
}
