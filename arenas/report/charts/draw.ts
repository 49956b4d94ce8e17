import { parse, View } from 'vega';
import { compile, type Config } from 'vega-lite';
import type { Chart } from './chart.js';
import { bars } from './bars.js';
import { intervals } from './intervals.js';
import { lines } from './lines.js';
import { matrix } from './matrix.js';
import { GRID, INK, MUTED, type Palette } from './palette.js';
import { labelLayer, type Plot, type Room } from './plot.js';
import { FONT, FONT_SIZE, LINE_HEIGHT } from './text.js';
import { timeline } from './timeline.js';

export const WIDE: Room = { width: 740, narrow: false };
export const HALF: Room = { width: 360, narrow: true };
export const NARROW: Room = { width: 330, narrow: true };

/** SVG elements that fill a box of this size. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly elements: string;
}

const CONFIG: Config = {
  font: FONT,
  aria: false,
  view: { stroke: null },
  text: { fontSize: FONT_SIZE, color: INK, baseline: 'middle' },
  point: { filled: true, opacity: 1 },
  line: { strokeJoin: 'round' },
  axis: {
    domainColor: MUTED,
    tickColor: MUTED,
    gridColor: GRID,
    labelColor: INK,
    labelFontSize: FONT_SIZE,
    labelLimit: 0,
    labelOverlap: false,
    titleColor: MUTED,
    titleFontSize: FONT_SIZE,
    titleFontWeight: 'normal',
    titleLineHeight: LINE_HEIGHT,
  },
};

const NOTHING: Plot = {
  height: 28,
  padding: { left: 0, right: 0, top: 0, bottom: 0 },
  layers: [labelLayer([{ lines: ['There are no figures to draw.'], x: 0, y: 14, colour: MUTED }])],
};

function layOut(chart: Chart, room: Room, palette: Palette): Plot | undefined {
  switch (chart.type) {
    case 'bars':
      return bars(chart, room, palette);
    case 'intervals':
      return intervals(chart, room, palette);
    case 'lines':
      return lines(chart, room, palette);
    case 'matrix':
      return matrix(chart, room);
    case 'timeline':
      return timeline(chart, room);
  }
}

export async function drawChart(chart: Chart, room: Room, palette: Palette): Promise<Drawing> {
  const { height, padding, layers } = layOut(chart, room, palette) ?? NOTHING;
  const { spec } = compile({
    width: room.width - padding.left - padding.right,
    height,
    padding,
    // Vega would size the chart by guessing at the width of its text, and leave much of a phone's screen empty.
    autosize: 'none',
    background: 'transparent',
    config: CONFIG,
    layer: layers.map((layer) => ({ encoding: {}, ...layer })),
  });
  const view = new View(parse(spec), { renderer: 'none' });
  const svg = await view.toSVG().finally(() => view.finalize());
  return {
    width: room.width,
    height: padding.top + height + padding.bottom,
    elements: svg.replace(/^<svg[^>]*>|<\/svg>$/g, ''),
  };
}
