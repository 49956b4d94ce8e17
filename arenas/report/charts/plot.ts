import type { TopLevelSpec } from 'vega-lite';
import { INK } from './palette.js';
import { LINE_HEIGHT } from './text.js';

export type Layer = Extract<TopLevelSpec, { layer: unknown }>['layer'][number];

/** The room that a chart has. Its height is its own to choose. */
export interface Room {
  readonly width: number;
  /** On a phone, labels go above what they name, and not beside it. */
  readonly narrow: boolean;
}

/** A chart laid out: Vega-Lite layers over a plotting area, with the space that they need around it. */
export interface Plot {
  readonly height: number;
  readonly padding: { left: number; right: number; top: number; bottom: number };
  readonly layers: readonly Layer[];
}

/** Takes a mark's property straight from a field of its datum. Positions are then pixels from the top left. */
export const own = (field: string): { expr: string } => ({ expr: `datum.${field}` });

export interface Label {
  readonly lines: readonly string[];
  readonly x: number;
  /** The middle of the lines. */
  readonly y: number;
  readonly align?: 'left' | 'center' | 'right';
  readonly colour?: string;
  readonly bold?: boolean;
}

/** Users' text reaches Vega only as data, never as part of an expression or as a field's name. */
export function labelLayer(labels: readonly Label[], fontSize?: number): Layer {
  const values = labels.flatMap(({ lines, x, y, align = 'left', colour = INK, bold }) =>
    lines.map((text, at) => ({
      text,
      x,
      y: y + (at - (lines.length - 1) / 2) * LINE_HEIGHT,
      align,
      colour,
      weight: bold ? 'bold' : null,
    })),
  );
  return {
    data: { values },
    mark: {
      type: 'text',
      text: own('text'),
      x: own('x'),
      y: own('y'),
      align: own('align'),
      color: own('colour'),
      fontWeight: own('weight'),
      ...(fontSize && { fontSize }),
    },
  };
}

/** Tinted bands across the whole chart, which lead the eye from a label to its mark. */
export function stripeLayer(
  rows: readonly { y: number; height: number }[],
  x: number,
  room: Room,
  fill = '#59636e12',
): Layer {
  return {
    data: { values: rows.map(({ y, height }) => ({ top: y - height / 2, bottom: y + height / 2 })) },
    mark: { type: 'rect', x: x - 4, x2: x + room.width + 4, y: own('top'), y2: own('bottom'), fill },
  };
}
