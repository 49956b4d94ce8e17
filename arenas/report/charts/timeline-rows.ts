import type { TimelineChart } from './chart.js';
import { amount } from '../../core/format.js';
import { MUTED } from './palette.js';
import { labelLayer, type Label, type Layer, type Room } from './plot.js';
import { LINE_HEIGHT, widest, wrapText } from './text.js';

type Stay = TimelineChart['stays'][number];

/** Up to this many traders keep their rows whoever trades, so that two timelines can be compared. */
const FEW = 10;
const GAP = 8;

/** A few traders are sorted by side. More are sorted by arrival, with each pair together to keep its line short. */
function inOrder({ stays, matches }: TimelineChart): Stay[] {
  const byArrival = stays.toSorted((a, b) => a.arrival - b.arrival);
  if (stays.length <= FEW) return byArrival.sort((a, b) => Number(a.side > b.side) - Number(a.side < b.side));
  const pairs = byArrival.flatMap((stay) => {
    const match = matches.find(({ buyer, seller }) => stay.id === buyer || stay.id === seller);
    return match ? [match.buyer, match.seller].flatMap((id) => stays.filter((one) => one.id === id)) : stay;
  });
  return [...new Set(pairs)];
}

function outcomeOf({ id, status }: Stay, matches: TimelineChart['matches']): string {
  const match = matches.find(({ buyer, seller }) => id === buyer || id === seller);
  if (!match) return status;
  const price = id === match.buyer ? `pays ${amount(match.buyerPrice)}` : `gets ${amount(match.sellerPrice)}`;
  return match.dealer ? `${price} (dealer)` : price;
}

interface TimelineRows {
  readonly left: number;
  readonly right: number;
  readonly height: number;
  readonly rows: readonly (Stay & { y: number; height: number })[];
  readonly labels: Layer;
}

/** A row for each trader: its id and value to the left of the plot, and its outcome to the right. */
export function layOutTimeline(chart: TimelineChart, room: Room): TimelineRows {
  const cells = inOrder(chart).map((stay) => {
    const { id, value, claim } = stay;
    const claimed = claim && claim.value !== value ? ['claims', amount(claim.value)] : [];
    return {
      stay,
      id:
        stay.agent === undefined
          ? wrapText(id, room.width * 0.2, { mostLines: 3 })
          : wrapText(`${id}: ${stay.agent}`, room.width * 0.28, { mostLines: 8 }),
      value: [amount(value), ...claimed],
      outcome: wrapText(outcomeOf(stay, chart.matches), room.width * 0.26),
    };
  });
  const widthOf = (column: 'id' | 'value' | 'outcome', head: string): number =>
    Math.ceil(widest([head, ...cells.flatMap((cell) => cell[column])]) * 1.04) + GAP;
  const who = chart.stays[0].agent === undefined ? 'Trader' : 'Trader: agent';
  const left = widthOf('id', who) + widthOf('value', 'Value');
  const right = widthOf('outcome', 'Outcome');
  const line = (
    id: string[],
    value: string[],
    outcome: string[],
    style: Omit<Label, 'lines' | 'x'>,
  ): Label[] => [
    { ...style, lines: id, x: -left },
    { ...style, lines: value, x: -GAP, align: 'right' },
    { ...style, lines: outcome, x: room.width - left - right + GAP },
  ];

  const labels = line([who], ['Value'], ['Outcome'], { y: -10, colour: MUTED });
  let bottom = 0;
  const rows = cells.map(({ stay, id, value, outcome }) => {
    const height =
      Math.max(id.length, value.length, outcome.length) * LINE_HEIGHT + (cells.length > FEW ? 4 : 12);
    const y = (bottom += height) - height / 2;
    labels.push(...line(id, value, outcome, { y, bold: stay.highlight }));
    return { ...stay, y, height };
  });
  return { left, right, height: bottom, rows, labels: labelLayer(labels) };
}
