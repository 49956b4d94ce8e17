import type { JSX } from 'preact';
import { Marker, Text, type Paint } from './marks.js';
import type { Style } from './palette.js';
import { LINE_HEIGHT, widest, wrapText } from './text.js';

/** An entry with a `dash` is drawn as a line, through its shape if it has one. */
export interface KeyEntry extends Partial<Style> {
  readonly label: string;
  /** Overrides how the shape is filled and outlined. */
  readonly paint?: Paint;
}

/** A legend from `top` down, in as many columns as fit. */
export function key(
  entries: readonly KeyEntry[],
  top: number,
  width: number,
): { bottom: number; element: JSX.Element } {
  const hasLines = entries.some(({ dash }) => dash);
  const [symbolWidth, area] = hasLines ? [36, 48] : [14, 100];
  const indent = symbolWidth + 6;
  const wrapped = entries.map(({ label }) => wrapText(label, width - indent));
  const columnWidth = indent + widest(wrapped.flat()) + 14;
  const columns = Math.max(1, Math.floor((width + 14) / columnWidth));
  let [rowTop, bottom] = [top, top];
  const items = entries.map(({ colour, shape, dash, paint }, at) => {
    if (at % columns === 0) rowTop = bottom;
    const height = wrapped[at].length * LINE_HEIGHT + 5;
    bottom = Math.max(bottom, rowTop + height);
    const [x, y] = [(at % columns) * columnWidth, rowTop + height / 2];
    return (
      <>
        {dash && <path d={`M${x} ${y}h36`} stroke={colour} stroke-width={1.75} stroke-dasharray={dash} />}
        {shape && <Marker x={x + symbolWidth / 2} y={y} shape={shape} area={area} fill={colour} {...paint} />}
        <Text text={wrapped[at]} x={x + indent} y={y} />
      </>
    );
  });
  return { bottom, element: <g class="key">{items}</g> };
}
