import type { BookOrder } from '../../../sdk/index.js';
import type { RecordedTrader, Recording } from '../../report/recording/recording.js';

/** An order, and the periods in whose books it stood unchanged. */
export interface Stint extends BookOrder {
  readonly from: number;
  readonly to: number;
}

/** The best orders, from this period until the next entry's. */
export interface Top {
  readonly period: number;
  readonly buyer?: Stint;
  readonly seller?: Stint;
}

function stintsOfTrader({ id, side, claims, ending }: RecordedTrader, last: number): Stint[] {
  const stints: Stint[] = [];
  let arrival: number | undefined;
  claims.forEach(({ period, departure, value, withdraw }, at) => {
    arrival = withdraw ? undefined : (arrival ?? period);
    const to = at + 1 < claims.length ? claims[at + 1].period - 1 : (ending?.period ?? last);
    if (arrival === undefined || to < period) return;
    const before = stints.at(-1);
    if (before?.arrival === arrival && before.value === value && before.departure === departure)
      stints[stints.length - 1] = { ...before, to };
    else stints.push({ trader: id, side, arrival, departure, value, from: period, to });
  });
  return stints;
}

/** Every order that was in a book, by its first period there. */
export const stintsOf = ({ traders, spans }: Recording): Stint[] =>
  traders.flatMap((trader) => stintsOfTrader(trader, spans.at(-1)!.last)).sort((a, b) => a.from - b.from);

/** Sorts the orders of one side, best first. */
export const bestFirst = (a: Stint, b: Stint): number =>
  (a.side === 'buyer' ? b.value - a.value : a.value - b.value) ||
  a.arrival - b.arrival ||
  (a.trader < b.trader ? -1 : 1);

/** The best bid and ask of each period in which the book changed. Books before the window are not known whole. */
export function topsOf(stints: readonly Stint[], first: number): Top[] {
  const changes = new Set([first, ...stints.flatMap(({ from, to }) => [from, to + 1])]);
  let live: Stint[] = [];
  let next = 0;
  return [...changes]
    .filter((period) => period >= first)
    .sort((a, b) => a - b)
    .map((period) => {
      while (stints[next]?.from <= period) live.push(stints[next++]);
      live = live.filter(({ to }) => to >= period);
      const best: { buyer?: Stint; seller?: Stint } = {};
      for (const order of live) {
        const rival = best[order.side];
        if (!rival || bestFirst(order, rival) < 0) best[order.side] = order;
      }
      return { period, ...best };
    });
}
