import type { JSX } from 'preact';
import { isNarrow } from './frame.js';
import { Stripe, Text } from './marks.js';
import { LINE_HEIGHT, widest, wrapText } from './text.js';

interface Rows {
  /** Where the labels end and the marks may start. */
  readonly left: number;
  readonly bottom: number;
  /** The vertical middle of each row's mark. */
  readonly middles: readonly number[];
  readonly labels: readonly JSX.Element[];
  readonly stripes: readonly JSX.Element[];
}

/** One labelled row under another. Labels stand beside their rows, or above them if they take over `labelShare` of a phone's width. */
export function layOutRows(
  texts: readonly string[],
  width: number,
  markHeight = 22,
  top = 0,
  labelShare = 0.3,
): Rows {
  const above = isNarrow(width) && widest(texts) > width * labelShare;
  const wrapped = texts.map((text) => wrapText(text, above ? width - 16 : width * 0.42, { mostLines: 8 }));
  const left = above ? 12 : widest(wrapped.flat()) + 12;
  let bottom = top;
  const rows = wrapped.map((lines) => {
    const textHeight = lines.length * LINE_HEIGHT;
    const height = above ? textHeight + markHeight + 5 : Math.max(textHeight + 6, markHeight + 2);
    const y = (bottom += height) - height / 2;
    const stripe = <Stripe y={y} height={height} width={width} />;
    if (!above) return { stripe, middle: y, label: <Text text={lines} x={left - 8} y={y} anchor="end" /> };
    const label = <Text text={lines} x={left} y={bottom - height + textHeight / 2 + 3} />;
    return { stripe, middle: bottom - markHeight / 2 - 1, label };
  });
  return {
    left,
    bottom,
    middles: rows.map(({ middle }) => middle),
    labels: rows.map(({ label }) => label),
    stripes: rows.filter((_, at) => at % 2 === 0).map(({ stripe }) => stripe),
  };
}
