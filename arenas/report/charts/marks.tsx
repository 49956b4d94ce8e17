import { symbol, symbolCircle, symbolCross, symbolDiamond2, symbolSquare, symbolTriangle } from 'd3-shape';
import type { JSX, SVGAttributes } from 'preact';
import { printable } from '../markup.js';
import { INK, MUTED, type Shape } from './palette.js';
import { FONT_SIZE } from './text.js';

interface TextProps {
  /** One line, or several. */
  readonly text: string | readonly string[];
  readonly x: number;
  /** The vertical middle of the lines. */
  readonly y: number;
  readonly anchor?: 'middle' | 'end';
  readonly size?: number;
  readonly fill?: string;
  readonly muted?: boolean;
  readonly bold?: boolean;
}

export function Text({ text, x, y, anchor, size, fill, muted, bold }: TextProps): JSX.Element {
  const lines = [text].flat();
  const em = size ?? FONT_SIZE;
  return (
    <>
      {lines.map((line, at) => (
        <text
          x={x}
          y={y + Math.round(em / 3) + (at - (lines.length - 1) / 2) * (em + 2)}
          text-anchor={anchor}
          font-size={size}
          font-weight={bold ? 'bold' : undefined}
          fill={fill}
          opacity={muted ? MUTED : undefined}
        >
          {printable(line)}
        </text>
      ))}
    </>
  );
}

const SYMBOLS = { circle: symbolCircle, square: symbolSquare, diamond: symbolDiamond2, cross: symbolCross };
const TRIANGLE_TURNS = { up: 0, right: 90, down: 180, left: 270 };

export type Paint = Pick<SVGAttributes<SVGPathElement>, 'fill' | 'fill-opacity' | 'stroke' | 'stroke-width'>;

/** A symbol centred on a point. `area` is in square pixels, for a circle. */
export function Marker(props: { x: number; y: number; shape: Shape; area: number } & Paint): JSX.Element {
  const { x, y, shape, area, ...paint } = props;
  const turn = TRIANGLE_TURNS[shape as keyof typeof TRIANGLE_TURNS];
  const type = SYMBOLS[shape as keyof typeof SYMBOLS] ?? symbolTriangle;
  // At equal areas, d3's triangle is much wider than the rest, and its diamond smaller.
  const path = symbol(type, area * (type === symbolTriangle ? 0.65 : shape === 'diamond' ? 1.1 : 1))()!;
  return <path transform={`translate(${x},${y})${turn ? `rotate(${turn})` : ''}`} d={path} {...paint} />;
}

/** A horizontal bar between two pixels, in either order, centred on `y`. */
export function Bar(props: { from: number; to: number; y: number; height: number } & Paint): JSX.Element {
  const { from, to, y, ...rest } = props;
  const width = Math.round(Math.abs(to - from) * 10) / 10;
  return <rect x={Math.min(from, to)} y={y - rest.height / 2} width={width} {...rest} />;
}

/** A tinted band across a chart, which leads the eye from a row's label to its mark. */
export function Stripe(props: {
  y: number;
  height: number;
  width: number;
  highlight?: boolean;
}): JSX.Element {
  const { y, height, width, highlight } = props;
  const paint = highlight ? { fill: '#f0e442', opacity: 0.3 } : { fill: INK, opacity: 0.05 };
  return <rect x={-4} y={y - height / 2} width={width + 8} height={height} {...paint} />;
}
