import { pairs } from 'd3-array';
import type { JSX } from 'preact';
import type { Axis } from './chart.js';
import { Text } from './marks.js';
import { INK, MUTED } from './palette.js';
import { fitScale, toPixels, type Scale, type ScaleData } from './scale.js';
import { LINE_HEIGHT, textWidth, widest, wrapText } from './text.js';

/** The edges of the area in which a chart's marks are drawn. */
export type Box = Readonly<Record<'left' | 'right' | 'top' | 'bottom', number>>;

interface TicksProps {
  readonly scale: Pick<Scale, 'ticks' | 'labels'>;
  readonly place: (value: number) => number;
  readonly box: Box;
}

/** Keeps marks at the ends of the data clear of the box's edges. */
const INSET = 6;
/** How far a tick's label may reach beyond the box. */
const OVERHANG = 18;
const AXIS = { stroke: INK, opacity: MUTED, 'shape-rendering': 'crispEdges' } as const;
const GRID = { ...AXIS, opacity: 0.12 };

/** A label's middle, moved inward if the label would stick out of the chart. */
function labelMiddle(x: number, label: string, { left, right }: Box, overhang = OVERHANG): number {
  const reach = textWidth(label) / 2 - overhang;
  return Math.max(left + reach, Math.min(x, right - reach));
}

export function XTicks(props: TicksProps & { grid?: boolean; overhang?: number }): JSX.Element {
  const { scale, place, box, grid, overhang } = props;
  return (
    <g class="x-axis">
      {scale.ticks.map(place).map((x, at) => (
        <>
          {grid && <line x1={x} x2={x} y1={box.top} y2={box.bottom} {...GRID} />}
          <line x1={x} x2={x} y1={box.bottom} y2={box.bottom + 5} {...AXIS} />
          <Text
            text={scale.labels[at]}
            x={labelMiddle(x, scale.labels[at], box, overhang)}
            y={box.bottom + 13}
            anchor="middle"
          />
        </>
      ))}
      <path d={`M${box.left} ${box.bottom}H${box.right}`} {...AXIS} />
    </g>
  );
}

export const YTicks = ({ scale, place, box }: TicksProps): JSX.Element => (
  <g class="y-axis">
    {scale.ticks.map(place).map((y, at) => (
      <>
        <line x1={box.left} x2={box.right} y1={y} y2={y} {...GRID} />
        <Text text={scale.labels[at]} x={box.left - 6} y={y} anchor="end" />
      </>
    ))}
  </g>
);

export interface FittedAxis {
  readonly domain: Scale['domain'];
  /** From a value to its pixel. A value beyond the domain is put at the edge. */
  readonly place: (value: number) => number;
  readonly element: JSX.Element;
}

/** An axis under a box, with as many ticks as have room for their labels. `bottom` is where its title ends. */
export function xAxis(axis: Axis, data: ScaleData, box: Box, grid = true): FittedAxis & { bottom: number } {
  const range = [box.left + INSET, box.right - INSET];
  function crowded(scale: Scale): boolean {
    const place = toPixels(scale, range);
    const middles = scale.ticks.map((tick, at) => labelMiddle(place(tick), scale.labels[at], box));
    return pairs(middles).some(([one, next]) => next - one < widest(scale.labels) + 8);
  }
  let most = Math.max(1, Math.min(Math.floor((box.right - box.left) / 36), 12));
  let scale = fitScale(axis, data, most);
  while (most > 1 && crowded(scale)) scale = fitScale(axis, data, --most);
  if (crowded(scale)) scale = { ...scale, ticks: scale.ticks.slice(0, 1) };
  const place = toPixels(scale, range);
  const title = wrapText(scale.title, box.right - box.left);
  const bottom = box.bottom + 28 + title.length * LINE_HEIGHT;
  const element = (
    <>
      <XTicks scale={scale} place={place} box={box} grid={grid} />
      <Text
        text={title}
        x={(box.left + box.right) / 2}
        y={(box.bottom + 24 + bottom) / 2}
        anchor="middle"
        muted
      />
    </>
  );
  return { domain: scale.domain, place, element, bottom };
}

/** An axis at a chart's left, and the box of this height beside it. Its title goes on top, to save a phone's width. */
export function yAxis(axis: Axis, data: ScaleData, width: number, height: number): FittedAxis & { box: Box } {
  const scale = fitScale(axis, data, Math.floor(height / 30));
  const title = wrapText(scale.title, width);
  const top = title.length * LINE_HEIGHT + 10;
  const box = { left: Math.max(widest(scale.labels) + 10, 20), right: width - 14, top, bottom: top + height };
  const place = toPixels(scale, [box.bottom - INSET, top + INSET]);
  const element = (
    <>
      <Text text={title} x={0} y={top / 2 - 4} muted />
      <YTicks scale={scale} place={place} box={box} />
      <path d={`M${box.left} ${top}V${box.bottom}`} {...AXIS} />
    </>
  );
  return { domain: scale.domain, place, element, box };
}
