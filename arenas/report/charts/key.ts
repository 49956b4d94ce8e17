import { labelLayer, own, type Layer } from './plot.js';
import { LINE_HEIGHT, widest, wrapText } from './text.js';

export interface KeyEntry {
  readonly label: string;
  readonly colour: string;
  readonly shape?: string;
  /** Draws a line through the shape. */
  readonly dash?: readonly number[];
  readonly fill?: string;
}

/**
 * A legend in as many columns as fit, with its top left corner at `x` and `y`. Vega's own legends cannot show
 * a dash and a shape in one symbol, nor wrap a label.
 */
export function key(
  entries: readonly KeyEntry[],
  { x, y, width }: { x: number; y: number; width: number },
): { height: number; layers: Layer[] } {
  const symbolWidth = entries.some(({ dash }) => dash) ? 36 : 14;
  const indent = symbolWidth + 6;
  const wrapped = entries.map(({ label }) => wrapText(label, width - indent));
  const columnWidth = indent + widest(wrapped.flat()) + 14;
  const columns = Math.max(1, Math.floor((width + 14) / columnWidth));
  let height = 0;
  let rowTop = 0;
  const placed = entries.map(({ colour, shape, dash, fill = colour }, at) => {
    if (at % columns === 0) rowTop = height;
    const rowHeight = wrapped[at].length * LINE_HEIGHT + 5;
    height = Math.max(height, rowTop + rowHeight);
    const left = x + (at % columns) * columnWidth;
    return { colour, shape, dash, fill, left, lines: wrapped[at], y: y + rowTop + rowHeight / 2 };
  });
  const position = (offset: number): { expr: string } => ({ expr: `datum.left + ${offset}` });
  return {
    height,
    layers: [
      {
        data: { values: placed.filter(({ dash }) => dash) },
        mark: {
          type: 'rule',
          color: own('colour'),
          strokeDash: own('dash'),
          strokeWidth: 1.75,
        },
        encoding: {
          x: { value: position(0) },
          x2: { value: position(symbolWidth) },
          y: { value: own('y') },
          y2: { value: own('y') },
        },
      },
      {
        data: { values: placed.filter(({ shape }) => shape) },
        mark: {
          type: 'point',
          x: position(symbolWidth / 2),
          y: own('y'),
          shape: own('shape'),
          fill: own('fill'),
          stroke: own('colour'),
          strokeWidth: 1,
          size: symbolWidth > 14 ? 50 : 110,
        },
      },
      labelLayer(placed.map(({ lines, left, y }) => ({ lines, x: left + indent, y }))),
    ],
  };
}
