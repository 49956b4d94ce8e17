// The parts of the pictures in docs/chain.md. Each has its own background, so it reads on a dark page too.
const INK = '#1b2230';
const MUTED = '#566074';
const SIDE = { buyer: '#0b66b3', seller: '#b04a00' };
const PANEL = 240;

const text = (x, y, words, { fill = INK, size = 14, weight = 400, anchor = 'middle' } = {}) =>
  `<text x="${x}" y="${y}" fill="${fill}" font-size="${size}" font-weight="${weight}" text-anchor="${anchor}">${words}</text>`;

const box = (x, y, width, height, fill, stroke = 'none', dashes = 'none') =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="6" fill="${fill}" stroke="${stroke}" stroke-width="1.5" stroke-dasharray="${dashes}"/>`;

const picture = (width, height, parts) =>
  [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif">`,
    box(1, 1, width - 2, height - 2, '#ffffff', '#d5d9e2'),
    ...parts.flat(Infinity),
    '</svg>\n',
  ].join('\n');

/** Solid if it trades, dashed if it leaves without a trade, and outlined otherwise. */
function card(x, y, { id, side, value, note, look }) {
  const colour = look === 'out' ? MUTED : SIDE[side];
  const fill = look === 'trades' ? '#ffffff' : colour;
  return [
    box(x, y, 104, 44, look === 'trades' ? colour : '#ffffff', colour, look === 'out' ? '4 3' : 'none'),
    text(x + 52, y + 19, `${id} ${value}`, { fill, weight: 700 }),
    text(x + 52, y + 36, note, { fill, size: 13 }),
  ];
}

function column(x, side, orders) {
  const sign = side === 'buyer' ? -1 : 1;
  const ranked = orders.filter((order) => order.side === side).sort((a, b) => sign * (a.value - b.value));
  return [
    text(x + 52, 66, side === 'buyer' ? 'Bids' : 'Asks', { fill: SIDE[side], size: 13, weight: 700 }),
    ranked.map((order, rank) => card(x, 76 + rank * 50, order)),
  ];
}

/** Books side by side, each with a title above and some lines below. */
export function books(panels) {
  const count = (orders, side) => orders.filter((order) => order.side === side).length;
  const rows = Math.max(...panels.flatMap(({ orders }) => [count(orders, 'buyer'), count(orders, 'seller')]));
  const foot = 94 + rows * 50;
  const height = foot + 19 * Math.max(...panels.map(({ lines }) => lines.length)) + 6;
  const parts = panels.map(({ title, orders, lines }, at) => {
    const x = 12 + at * (PANEL + 12);
    return [
      box(x, 12, PANEL, height - 24, '#f2f4f8'),
      text(x + PANEL / 2, 39, title, { size: 15, weight: 700 }),
      column(x + 12, 'buyer', orders),
      column(x + 124, 'seller', orders),
      lines.map((line, row) => text(x + PANEL / 2, foot + row * 19, line)),
    ];
  });
  return picture(12 + panels.length * (PANEL + 12), height, parts);
}

/** Each trader as a bar across its stay. */
export function stays(traders) {
  const last = Math.max(...traders.map(({ departure }) => departure));
  const left = (period) => 12 + (period - 1) * 124;
  const height = 60 + traders.length * 29;
  return picture(left(last + 1) + 6, height, [
    Array.from({ length: last }, (_, at) => [
      box(left(at + 1), 12, 118, height - 24, '#f2f4f8'),
      text(left(at + 1) + 59, 34, `Period ${at + 1}`, { weight: 700 }),
    ]),
    traders.map(({ id, side, arrival, departure, value }, row) => [
      box(left(arrival) + 3, 46 + row * 29, left(departure + 1) - left(arrival) - 12, 24, SIDE[side]),
      text(left(arrival) + 10, 63 + row * 29, `${id} ${side === 'buyer' ? 'bids' : 'asks'} ${value}`, {
        fill: '#ffffff',
        weight: 700,
        anchor: 'start',
      }),
    ]),
  ]);
}
