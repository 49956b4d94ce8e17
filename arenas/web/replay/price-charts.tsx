import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Fill } from '../../../sdk/index.js';
import { amount, plural } from '../../core/format.js';
import type { Stint } from './books.js';
import { Card, Key } from './card.js';
import { amountsOf, namesOf, PriceLines, pricesBetween } from './figures.js';
import { nearestLines, placeLabels, type NamedLine } from './lines.js';
import { Plot, stairs, type Point, type Scales } from './plot.js';
import { WORDS } from './story.js';
import type { View } from './view.js';

/** How many periods the chart of orders shows at once. */
export const CLOSE_UP = 30;
const MOST_ORDERS = 600;
/** With more orders than this, only the chosen trader's is labelled. */
const MOST_LABELS = 12;

/** How many pixels from a line a mouse, and a finger, may point at it. */
const [MOUSE_REACH, FINGER_REACH] = [8, 20];

const pricesOf = (fills: readonly Fill[]): number[] =>
  fills.flatMap(({ buyerPrice, sellerPrice }) => [buyerPrice, sellerPrice]);

const dots = (fills: readonly Fill[], { x, y }: Scales): string =>
  fills
    .map((fill) =>
      pricesOf([fill])
        .map((price) => `M${x(fill.period).toFixed(1)} ${y(price).toFixed(1)}h0`)
        .join(''),
    )
    .join('');

/** Where an order, or a true type, is drawn. */
function spanOf(from: number, to: number, money: number, { x, y, band }: Scales): Omit<NamedLine, 'name'> {
  return { left: x(from) - band * 0.32, right: x(to) + band * 0.32, y: y(money) };
}

/** Bids are drawn a pixel higher and asks a pixel lower, so that both show at one price. */
function lineOf({ trader, side, from, to, value }: Stint, scales: Scales): NamedLine & Pick<Stint, 'side'> {
  const span = spanOf(from, to, value, scales);
  return { ...span, y: span.y + (side === 'buyer' ? -1 : 1), name: trader, side };
}

const pathOf = ({ left, right, y }: Omit<NamedLine, 'name'>): string => `M${left} ${y}H${right}`;

/** Each order near the present, as a line at its price for as long as it was in the book. */
export function OrdersChart({ view }: { readonly view: View }): JSX.Element {
  const { scene, clock, now, chosen, choose } = view;
  // The window moves by a third at a time, since a chart that always moves is hard to read.
  const turn = CLOSE_UP / 3;
  const from = Math.max(
    0,
    Math.min(
      clock.length - CLOSE_UP,
      turn * (Math.floor(clock.stepOf(now) / turn) - (scene.seat === undefined ? 1 : 2)),
    ),
  );
  const to = Math.min(clock.length, from + CLOSE_UP) - 1;
  const [first, last] = [clock.periodAt(from), clock.periodAt(to)];
  const isNear = (order: Stint): boolean => order.from <= last && order.to >= first;
  const isShown = ({ period }: Fill): boolean => first <= period && period <= last;
  const near = scene.stints.filter(isNear);
  const orders = near.filter(
    ({ trader }, at) => at % Math.ceil(near.length / MOST_ORDERS) === 0 || trader === chosen,
  );
  const fills = scene.fills.filter(isShown);
  const known = chosen === undefined ? undefined : scene.traders.get(chosen);
  const truth =
    known && known.sentBy === undefined && known.arrival <= last && known.departure >= first
      ? known
      : undefined;
  const amounts = view.scenes.flatMap((one) => [
    ...one.stints.filter(isNear).map(({ value }) => value),
    ...pricesOf(one.fills.filter(isShown)),
    ...amountsOf(pricesBetween(one, first, last)),
    ...(truth ? [truth.value] : []),
  ]);
  const prices = pricesBetween(scene, first, last);
  const [hovered, setHovered] = useState<string>();
  const clicked = useRef<Point>(null);
  function onPointer(point: Point, scales: Scales, event: MouseEvent): boolean {
    const reach = (event as PointerEvent).pointerType === 'touch' ? FINGER_REACH : MOUSE_REACH;
    const lines = orders.map((order) => lineOf(order, scales));
    const names =
      event.type === 'mouseleave' ? [] : nearestLines(lines, point, reach).map(({ name }) => name);
    if (event.type !== 'click') setHovered(names[0]);
    else if (names.length > 0) {
      // Another click on the same spot goes on to the next of the lines that lie there.
      const isAgain = clicked.current?.x === point.x && clicked.current.y === point.y;
      clicked.current = point;
      choose(names[isAgain ? (names.indexOf(chosen!) + 1) % names.length : 0]);
    }
    return names.length > 0;
  }
  const valueAt = (id: string, period: number): number[] =>
    near.filter((order) => order.trader === id && order.to === period).map(({ value }) => value);
  // Each trader is labelled once, and the chosen one has the first pick of places.
  const named = near
    .filter(({ trader }) => near.length <= MOST_LABELS || trader === chosen)
    .filter(({ trader }, at, all) => all.findIndex((other) => other.trader === trader) === at)
    .sort((a, b) => Number(b.trader === chosen) - Number(a.trader === chosen));
  const marks = {
    buyer: 'bid',
    seller: 'ask',
    trade: 'trade',
    posted: namesOf(prices),
    truth: !!truth && 'true type',
    sealed: scene.known < now && 'not public yet',
  };
  return (
    <Card name="orders" title="Orders, by period" aside={<Key marks={marks} />}>
      <Plot
        view={view}
        label="Each order at its price, and the trades"
        height={270}
        steps={[from, to]}
        amounts={amounts}
        onPointer={onPointer}
        embargoed
      >
        {(scales) => {
          const { x, y, edges } = scales;
          const labels = placeLabels(
            named.map((order) => lineOf(order, scales)),
            edges,
          );
          return (
            <>
              {truth && (
                <path
                  class="rp-truth"
                  d={pathOf(spanOf(truth.arrival, truth.departure, truth.value, scales))}
                />
              )}
              <PriceLines prices={prices} last={Math.min(last, scene.known)} scales={scales} />
              {fills.slice(0, MOST_ORDERS).map((fill) => {
                const ends = [fill.buyer, fill.seller]
                  .flatMap((id) => valueAt(id, fill.period))
                  .concat(pricesOf([fill]));
                return (
                  <path
                    class="rp-match"
                    d={`M${x(fill.period)} ${y(Math.min(...ends))}V${y(Math.max(...ends))}`}
                  />
                );
              })}
              {orders.map((order) => {
                const { trader, side, value } = order;
                const mark = trader === chosen ? 'rp-chosen' : trader === hovered ? 'rp-hovered' : '';
                return (
                  <path class={`rp-stint rp-${side} ${mark}`} d={pathOf(lineOf(order, scales))}>
                    <title>{`${trader}: ${WORDS[side].order} of ${amount(value)}`}</title>
                  </path>
                );
              })}
              {labels.map((label) => (
                <text class={`rp-label rp-${label.side}`} x={label.left} y={label.y + 4}>
                  {label.name}
                </text>
              ))}
              <path class="rp-dots" d={dots(fills, scales)} />
            </>
          );
        }}
      </Plot>
      {orders.length < near.length && (
        <p class="rp-note">
          Of {plural(near.length, 'order')} in these periods, {orders.length} are drawn.
        </p>
      )}
    </Card>
  );
}

/** The best bid and ask, and every price, over the whole window. */
export function PricesChart({ view }: { readonly view: View }): JSX.Element {
  const { tops, fills, known } = view.scene;
  const shown = tops.filter(({ period }) => period <= known);
  const prices = pricesBetween(view.scene, 0, Infinity);
  const amounts = view.scenes.flatMap((one) => [
    ...pricesOf(one.fills),
    ...amountsOf(pricesBetween(one, 0, Infinity)),
    ...one.tops.flatMap(({ buyer, seller }) => [buyer?.value ?? [], seller?.value ?? []].flat()),
  ]);
  return (
    <Card
      name="prices"
      title="Prices over time"
      aside={
        <Key marks={{ buyer: 'best bid', seller: 'best ask', trade: 'trade', posted: namesOf(prices) }} />
      }
    >
      <Plot
        view={view}
        label="The best bid, the best ask and the prices of trades"
        height={170}
        amounts={amounts}
        embargoed
      >
        {(scales) => (
          <>
            {(['buyer', 'seller'] as const).map((side) => (
              <path
                class={`rp-best rp-${side}`}
                d={stairs(
                  shown.map((top) => [top.period, top[side]?.value]),
                  known,
                  scales,
                )}
              />
            ))}
            <path class="rp-dots" d={dots(fills, scales)} />
            <PriceLines prices={prices} last={known} scales={scales} />
          </>
        )}
      </Plot>
    </Card>
  );
}
