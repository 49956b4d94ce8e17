import type { JSX } from 'preact';
import { amount } from '../../core/format.js';
import { xAxis } from './axes.js';
import type { TimelineChart } from './chart.js';
import { Frame, NoFigures, type ChartProps } from './frame.js';
import { key, type KeyEntry } from './key.js';
import { Bar, Marker, Stripe, Text, type Paint } from './marks.js';
import { INK, TONES } from './palette.js';
import { LINE_HEIGHT, widest, wrapText } from './text.js';

type Stay = TimelineChart['stays'][number];

/** Up to this many traders keep their rows whoever trades, so that two timelines can be compared. */
const FEW = 10;
const GAP = 8;
const TOP = 20;
const MATCH = { fill: '#fff', stroke: INK, 'stroke-width': 1.5 };
const CLAIM = { fill: 'none', stroke: INK };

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

function stayPaint(side: Stay['side'], traded: boolean): Paint {
  const { colour } = TONES[side];
  return { fill: colour, stroke: colour, 'fill-opacity': traded ? 1 : 0.17 };
}

/** A period is one unit wide, with its number in the middle. */
const endsOf = (stay: Pick<Stay, 'arrival' | 'departure'>): number[] => [
  stay.arrival - 0.5,
  stay.departure + 0.5,
];

/** A row for each trader: its id and value, its stay, and its outcome. */
export function Timeline(props: ChartProps<TimelineChart>): JSX.Element {
  const { chart, width } = props;
  const { stays, matches } = chart;
  if (stays.length === 0) return <NoFigures {...props} />;
  let bottom = TOP;
  const rows = inOrder(chart).map((stay) => {
    const { id, agent, value, claim } = stay;
    const cells = [
      agent === undefined
        ? wrapText(id, width * 0.2, { mostLines: 3 })
        : wrapText(`${id}: ${agent}`, width * 0.28, { mostLines: 8 }),
      [amount(value), ...(claim && claim.value !== value ? ['claims', amount(claim.value)] : [])],
      wrapText(outcomeOf(stay, matches), width * 0.26),
    ];
    const height =
      Math.max(...cells.map(({ length }) => length)) * LINE_HEIGHT + (stays.length > FEW ? 4 : 12);
    const moved = claim?.arrival !== stay.arrival || claim.departure !== stay.departure;
    return { ...stay, claim: moved ? claim : undefined, cells, height, y: (bottom += height) - height / 2 };
  });
  const heads = [[stays[0].agent === undefined ? 'Trader' : 'Trader: agent'], ['Value'], ['Outcome']];
  const widths = heads.map(
    (head, at) => Math.ceil(widest([...head, ...rows.flatMap(({ cells }) => cells[at])]) * 1.04) + GAP,
  );
  const box = { left: widths[0] + widths[1], right: width - widths[2], top: TOP, bottom };
  const texts = (cells: string[][], style: { y: number; bold?: boolean; muted?: boolean }): JSX.Element[] => [
    <Text text={cells[0]} x={0} {...style} />,
    <Text text={cells[1]} x={box.left - GAP} anchor="end" {...style} />,
    <Text text={cells[2]} x={box.right + GAP} {...style} />,
  ];

  const claims = rows.flatMap(({ claim, y }) => (claim ? [{ ...claim, y }] : []));
  const links = matches.map((match) => {
    // The matches of one period stand side by side within it.
    const together = matches.filter(({ period }) => period === match.period);
    return {
      period: match.period - 0.5 + (together.indexOf(match) + 1) / (together.length + 1),
      ys: rows.filter(({ id }) => id === match.buyer || id === match.seller).map(({ y }) => y),
    };
  });
  const values = [...[...rows, ...claims].flatMap(endsOf), ...links.map(({ period }) => period)];
  const { place, ...axis } = xAxis({ title: 'Period' }, { values, whole: true }, box);
  function bar(stay: (typeof claims)[number], height: number, paint: Paint): JSX.Element {
    const [from, to] = endsOf(stay).map(place);
    return <Bar from={from} to={to} y={stay.y} height={height} {...paint} />;
  }

  const entries = (['buyer', 'seller'] as const).flatMap((side): KeyEntry[] => [
    { label: `${side} who traded`, shape: 'square', paint: stayPaint(side, true) },
    { label: `${side} who did not`, shape: 'square', paint: stayPaint(side, false) },
  ]);
  if (links.length > 0) entries.push({ label: 'match', shape: 'circle', paint: MATCH });
  if (claims.length > 0) entries.push({ label: 'claimed stay', shape: 'square', paint: CLAIM });
  const legend = key(entries, axis.bottom + 4, width);
  return (
    <Frame {...props} height={legend.bottom}>
      {rows.map(
        ({ y, height, highlight }, at) =>
          (highlight || at % 2 === 0) && <Stripe y={y} height={height} width={width} highlight={highlight} />,
      )}
      {axis.element}
      {texts(heads, { y: TOP / 2, muted: true })}
      {rows.map(({ cells, y, highlight }) => texts(cells, { y, bold: highlight }))}
      <g class="marks">
        {rows.map((row) => bar(row, 12, stayPaint(row.side, row.status === 'traded')))}
        {claims.map((claim) => bar(claim, 18, CLAIM))}
        {links.map(({ period, ys }) => [
          <line x1={place(period)} x2={place(period)} y1={ys[0]} y2={ys.at(-1)} {...MATCH} />,
          ys.map((y) => <Marker x={place(period)} y={y} shape="circle" area={33} {...MATCH} />),
        ])}
      </g>
      {legend.element}
    </Frame>
  );
}
