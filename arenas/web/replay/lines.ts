/** A horizontal line on a chart, in pixels, and its name. */
export interface NamedLine {
  readonly name: string;
  readonly left: number;
  readonly right: number;
  readonly y: number;
}

/** A label's size in pixels, for the chart's bold 11px text. */
const [LETTER, HEIGHT, GAP] = [8, 12, 4];
const MOST_LETTERS = 10;

/**
 * Puts each name on its own line, or just beside a short one, at the first place that no earlier name covers. A name
 * with no such place between the chart's edges is left out.
 */
export function placeLabels<Line extends NamedLine>(
  lines: readonly Line[],
  [leftEdge, rightEdge]: readonly [number, number],
): Line[] {
  const labels: Line[] = [];
  for (const line of lines) {
    const letters = [...line.name];
    const name =
      letters.length > MOST_LETTERS ? `${letters.slice(0, MOST_LETTERS - 1).join('')}…` : line.name;
    const width = LETTER * name.length;
    const [start, end] = [Math.max(line.left, leftEdge), Math.min(line.right, rightEdge)];
    const near = labels.filter(({ y }) => Math.abs(y - line.y) < HEIGHT);
    const onLine = [start, ...near.map(({ right }) => right)]
      .map((place) => place + GAP)
      .filter((place) => place > start && place + width + GAP <= end);
    const left = [...onLine, start - GAP - width, end + GAP].find(
      (place) =>
        place >= leftEdge &&
        place + width <= rightEdge &&
        near.every((other) => place >= other.right || place + width <= other.left),
    );
    if (left !== undefined) labels.push({ ...line, name, left, right: left + width });
  }
  return labels;
}

/** Lines that lie within a pixel of each other cannot be told apart by pointing. */
const TOLERANCE = 1;

/** The lines nearest to a point, if any is within reach. The one whose middle is nearest comes first. */
export function nearestLines<Line extends NamedLine>(
  lines: readonly Line[],
  { x, y }: { x: number; y: number },
  reach: number,
): Line[] {
  const distance = (line: Line): number => Math.hypot(Math.max(0, line.left - x, x - line.right), line.y - y);
  const toMiddle = (line: Line): number => Math.hypot((line.left + line.right) / 2 - x, line.y - y);
  const least = Math.min(...lines.map(distance));
  if (least > reach) return [];
  return lines
    .filter((line) => distance(line) <= least + TOLERANCE)
    .sort((a, b) => toMiddle(a) - toMiddle(b));
}
