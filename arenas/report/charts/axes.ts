import type { Axis } from './chart.js';
import { fitScale, leastGap, type Scale, type ScaleData } from './scale.js';
import { LINE_HEIGHT, widest, wrapText } from './text.js';

type Channel = { field: string; type: 'quantitative'; scale: object; axis: object };

/** Keeps marks at the ends of the data clear of the plot's edges. */
const INSET = 6;
/** How far a label may reach beyond the end of its axis. */
const OVERHANG = 26;

function channel(field: string, scale: Scale, range: [number, number], axis: object): Channel {
  return {
    field,
    type: 'quantitative',
    scale: { type: scale.type, domain: [...scale.domain], range, nice: false, clamp: true },
    axis: {
      values: [...scale.ticks],
      labelExpr: `${JSON.stringify(scale.labels)}[indexof(${JSON.stringify(scale.ticks)}, datum.value)]`,
      ...axis,
    },
  };
}

interface BottomAxis {
  /** The encoding of the field `x`. */
  readonly x: Channel;
  readonly scale: Scale;
  /** The space that it takes under the plot. */
  readonly height: number;
}

/** An axis with as many ticks as have room for their labels. */
export function bottomAxis(axis: Axis, data: ScaleData, width: number, grid = true): BottomAxis {
  // A label that would stick out of the chart is moved in, toward its neighbour.
  const flush = ({ labels }: Scale): boolean => widest(labels) > 2 * OVERHANG;
  const crowded = (scale: Scale): boolean =>
    leastGap(scale) * (width - 2 * INSET) < widest(scale.labels) * (flush(scale) ? 1.5 : 1) + 8;
  let most = Math.min(Math.floor(width / 36), 10);
  let scale = fitScale(axis, data, most);
  while (most > 1 && crowded(scale)) scale = fitScale(axis, data, --most);
  if (crowded(scale)) scale = { ...scale, ticks: scale.ticks.slice(0, 1), labels: scale.labels.slice(0, 1) };
  const title = wrapText(scale.title, width);
  const labelFlush = flush(scale) && widest(scale.labels) / 2 - OVERHANG;
  const x = channel('x', scale, [INSET, width - INSET], { title, titleY: 26, grid, labelFlush });
  return { x, scale, height: 28 + title.length * LINE_HEIGHT };
}

export interface LeftAxis {
  /** The encoding of the field `y`. */
  readonly y: Channel;
  readonly scale: Scale;
  readonly width: number;
  /** The space that its title takes over the plot, where it is horizontal and takes no width on a phone. */
  readonly top: number;
}

export function leftAxis(axis: Axis, data: ScaleData, height: number, chartWidth: number): LeftAxis {
  const scale = fitScale(axis, data, Math.floor(height / 30));
  const title = wrapText(scale.title, chartWidth);
  const width = Math.max(widest(scale.labels) + 10, 20);
  const top = title.length * LINE_HEIGHT + 10;
  const placing = {
    titleAngle: 0,
    titleAlign: 'left',
    titleBaseline: 'top',
    titleX: -width,
    titleY: 2 - top,
  };
  return { y: channel('y', scale, [height - INSET, INSET], { title, ...placing }), scale, width, top };
}
