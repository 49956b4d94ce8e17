import { labelLayer, stripeLayer, type Layer, type Room } from './plot.js';
import { LINE_HEIGHT, widest, wrapText } from './text.js';

interface Rows {
  /** The space that the labels take to the left of the plot. */
  readonly left: number;
  readonly height: number;
  /** Where each row's mark goes. */
  readonly middles: readonly number[];
  readonly labels: Layer;
  readonly stripes: Layer;
}

/** One labelled row under another. Labels stand beside their rows, or above them if a phone lacks the room. */
export function layOutRows(texts: readonly string[], room: Room, markHeight = 22): Rows {
  const above = room.narrow && widest(texts) > room.width * 0.3;
  const wrapped = texts.map((text) =>
    wrapText(text, above ? room.width - 16 : room.width * 0.42, { mostLines: 8 }),
  );
  const left = above ? 12 : widest(wrapped.flat()) + 12;
  let height = 0;
  const rows = wrapped.map((lines) => {
    const textHeight = lines.length * LINE_HEIGHT;
    const top = height;
    height += above ? textHeight + markHeight + 5 : Math.max(textHeight + 6, markHeight + 2);
    const middle = above ? top + textHeight + markHeight / 2 + 4 : (top + height) / 2;
    const label = above
      ? { lines, x: 0, y: top + textHeight / 2 + 3 }
      : { lines, x: -8, y: middle, align: 'right' as const };
    return { middle, label, y: (top + height) / 2, height: height - top };
  });
  return {
    left,
    height,
    middles: rows.map(({ middle }) => middle),
    stripes: stripeLayer(
      rows.filter((_, at) => at % 2 === 0),
      -left,
      room,
    ),
    labels: labelLayer(rows.map(({ label }) => label)),
  };
}
