import loadHighs from 'highs';
import { expect } from 'vitest';

const highs = await loadHighs();

/** Solves the integer program of the paper's section 6.3, and adds up the chosen pairs' gains. */
export function solved(traders) {
  const sellers = traders.filter(({ side }) => side === 'seller');
  const pairs = traders
    .filter(({ side }) => side === 'buyer')
    .flatMap((bid) =>
      sellers
        .filter(
          (ask) => bid.arrival <= ask.departure && ask.arrival <= bid.departure && bid.value > ask.value,
        )
        .map((ask) => ({ bid, ask, gain: bid.value - ask.value })),
    );
  if (pairs.length === 0) return 0;
  const pairsOf = new Map();
  pairs.forEach(({ bid, ask }, at) => {
    for (const trader of [bid, ask]) pairsOf.set(trader, [...(pairsOf.get(trader) ?? []), `x${at}`]);
  });
  const program = [
    'Maximize',
    ...pairs.map(({ gain }, at) => `+ ${gain} x${at}`),
    'Subject To',
    ...[...pairsOf.values()].map((names) => `${names.join(' + ')} <= 1`),
    'Binary',
    ...pairs.map((_, at) => `x${at}`),
    'End',
  ];
  const { Status, Columns } = highs.solve(program.join('\n'), { mip_rel_gap: 0, mip_abs_gap: 0 });
  expect(Status).toBe('Optimal');
  return pairs.reduce((sum, { gain }, at) => sum + gain * Math.round(Columns[`x${at}`].Primal), 0);
}
