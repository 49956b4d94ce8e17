import { extent } from 'd3-array';
import type { ComponentChildren, JSX } from 'preact';
import { count } from '../../core/format.js';
import { XTicks, YTicks } from '../../report/charts/axes.js';
import { fitScale, linearTicks, toPixels } from '../../report/charts/scale.js';
import { widest } from '../../report/charts/text.js';
import { useWidth } from './use-width.js';
import type { View } from './view.js';

/** From periods and money to pixels. A period is a band: `x` is its middle. */
export interface Scales {
  readonly x: (period: number) => number;
  readonly y: (money: number) => number;
  readonly band: number;
  /** The left and right of the area to draw in. */
  readonly edges: readonly [number, number];
}

export type Point = Readonly<Record<'x' | 'y', number>>;

interface PlotProps {
  readonly view: View;
  readonly label: string;
  readonly height: number;
  /** The clock's first and last step to show. The default is all. */
  readonly steps?: readonly [number, number];
  /** The amounts that must fit. */
  readonly amounts: readonly number[];
  /** Whether the plot shows the market's orders or trades, of which an agent may not know the latest. */
  readonly embargoed?: boolean;
  /** Whether the amounts are counts, so that the ticks are whole numbers. */
  readonly whole?: boolean;
  /** Offered each click and each move of the pointer, in pixels. If it takes a click, the period stays. */
  readonly onPointer?: (point: Point, scales: Scales, event: MouseEvent) => boolean;
  readonly children: (scales: Scales) => ComponentChildren;
}

const [TOP, RIGHT, BOTTOM] = [8, 6, 22];

/** The ends of the money axis, with room for labels beyond the amounts. */
function rangeOf(amounts: readonly number[]): [number, number] {
  const [low, high] = extent(amounts);
  if (low === undefined) return [0, 1];
  const margin = Math.max((high - low) * 0.11, Math.abs(high) * 1e-4) || 1;
  return [low < 0 ? low - margin : Math.max(-margin / 2, low - margin), high + margin];
}

/** A line that holds each amount until the next. It breaks where there is none. */
export function stairs(
  points: readonly (readonly [period: number, money: number | undefined])[],
  last: number,
  { x, y, band }: Scales,
): string {
  const pieces = points.map(([period, money], at) => {
    const [left, up] = [(x(period) - band / 2).toFixed(1), money === undefined ? '' : y(money).toFixed(1)];
    if (points[at - 1]?.[1] === undefined) return up && `M${left} ${up}`;
    return `H${left}${up && `V${up}`}`;
  });
  return pieces.join('') + (points.at(-1)?.[1] === undefined ? '' : `H${x(last) + band / 2}`);
}

/** Draws the axes, marks the current period and dims later ones. A click on the background goes to that period. */
export function Plot(props: PlotProps): JSX.Element {
  const { view, label, height, steps, amounts, embargoed, whole = false, onPointer, children } = props;
  const { clock, now, scene, goTo } = view;
  const [frame, width] = useWidth(200);
  const [from, to] = steps ?? [0, clock.length - 1];
  const money = fitScale({ title: '' }, { values: rangeOf(amounts), whole }, Math.round(height / 36));
  const left = 8 + Math.max(22, widest(money.labels));
  const [right, floor] = [width - RIGHT, height - BOTTOM];
  const band = (right - left) / (to - from + 1);
  const x = (period: number): number => left + (clock.stepOf(period) - from + 0.5) * band;
  const y = toPixels(money, [floor, TOP]);
  const after = (period: number): number => Math.max(left, Math.min(right, x(period) + band / 2));

  const [first, last] = [clock.periodAt(from), clock.periodAt(to)];
  const room = Math.max(1, Math.floor((right - left) / (22 + 8 * count(last).length)));
  const ticks =
    last - first === to - from
      ? linearTicks(first, last, room, true)
      : linearTicks(from, to, room, true).map((step) => clock.periodAt(step));
  const area = { left, right, top: TOP, bottom: floor };
  const box = (start: number, end: number): Record<'x' | 'y' | 'width' | 'height', number> => {
    return { x: start, y: 0, width: Math.max(0, end - start), height: floor };
  };
  const scales = { x, y, band, edges: [left, right] } as const;
  function point(event: MouseEvent): void {
    const corner = frame.current!.getBoundingClientRect();
    const at = { x: event.clientX - corner.left, y: event.clientY - corner.top };
    if (onPointer?.(at, scales, event) || event.type !== 'click') return;
    goTo(clock.periodAt(Math.max(from, Math.min(to, from + Math.floor((at.x - left) / band)))));
  }

  return (
    <div class="rp-plot" ref={frame} style={{ height: `${height}px` }}>
      <svg
        width={width}
        height={height}
        role="img"
        aria-label={label}
        onClick={point}
        onMouseMove={onPointer && point}
        onMouseLeave={onPointer && point}
      >
        {embargoed && scene.known < now && (
          <rect class="rp-sealed" {...box(after(scene.known), after(now))} />
        )}
        <rect class="rp-now" {...box(after(now) - Math.max(2, band), after(now))} />
        {amounts.length > 0 && <YTicks scale={money} place={y} box={area} />}
        <XTicks scale={{ ticks, labels: ticks.map(count) }} place={x} box={area} overhang={RIGHT} />
        {clock.spans
          .filter((span) => first < span.first && span.first <= last && band > 3)
          .map((span) => (
            <path class="rp-gap" d={`M${x(span.first) - band / 2} 0V${floor}`} />
          ))}
        <svg x={left} width={right - left} height={floor} viewBox={`${left} 0 ${right - left} ${floor}`}>
          {children(scales)}
        </svg>
        {scene.seat === undefined && <rect class="rp-veil" {...box(after(now), right)} />}
      </svg>
    </div>
  );
}
