import type { LineChart } from './chart.js';
import { isNumber } from './scale.js';

type GivenPoint = LineChart['series'][number]['points'][number];
export type Point = GivenPoint & { y: number };

const MOST_POINTS = 400;

/** Keeps the ends, and the lowest and the highest point of each slice, so that no spike is lost. */
function thinned(points: Point[]): Point[] {
  if (points.length <= MOST_POINTS) return points;
  const size = Math.ceil((2 * points.length) / MOST_POINTS);
  const kept = new Set([points[0], points[points.length - 1]]);
  for (let start = 0; start < points.length; start += size) {
    const slice = points.slice(start, start + size).sort((a, b) => a.y - b.y);
    kept.add(slice[0]).add(slice[slice.length - 1]);
  }
  return points.filter((point) => kept.has(point));
}

/** The unbroken parts of a line, from left to right. A missing value leaves a gap. */
export function stretchesOf(points: readonly GivenPoint[]): Point[][] {
  const stretches: Point[][] = [[]];
  for (const point of points.filter(({ x }) => isNumber(x)).sort((a, b) => a.x - b.x)) {
    if (isNumber(point.y)) stretches[stretches.length - 1].push({ ...point, y: point.y });
    else stretches.push([]);
  }
  return stretches.filter((stretch) => stretch.length > 0).map(thinned);
}
