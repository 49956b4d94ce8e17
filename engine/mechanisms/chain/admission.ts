import type { Side } from '../../../sdk/index.js';
import { worseForTrader, type ChainOrder } from './chain-order.js';
import type { PastRound, Risk, Stretch } from './past-round.js';

// Long stays put thousands of rounds behind each arrival. So, as in a Fenwick tree, each round also sums up the
// stretch that ends with it, whose length is the highest power of two that divides the round's number.

/** Shorter stretches are not worth summing up. */
const SHORTEST = 16;

const lengthOf = ({ number }: PastRound): number => number & -number;

const worse = (side: Side, price: number, other: number): boolean =>
  side === 'buyer' ? price > other : price < other;

function stretchOf(past: readonly PastRound[], last: number, side: Side): Stretch {
  const known = past[last].stretches?.[side];
  if (known) return known;
  let certain = side === 'buyer' ? 0 : Infinity;
  const risks: Risk[] = [];
  for (let at = last; at > last - lengthOf(past[last]);) {
    const summed = at < last && lengthOf(past[at]) >= SHORTEST;
    const part = summed ? stretchOf(past, at, side) : past[at].asStretch(side);
    if (worse(side, part.certain, certain)) certain = part.certain;
    for (const risk of part.risks) risks.push(risk);
    at -= summed ? lengthOf(past[at]) : 1;
  }
  const worstFirst = risks
    .filter(({ price }) => worse(side, price, certain))
    .sort((a, b) => Number(worse(side, b.price, a.price)) - Number(worse(side, a.price, b.price)));
  return ((past[last].stretches ??= {})[side] = { certain, risks: worstFirst });
}

function meets(order: ChainOrder, price: number | 'waits' | 'loses'): boolean {
  if (price === 'waits') return true;
  if (price === 'loses' || worse(order.side, price, order.value)) return false;
  order.admissionPrice = worseForTrader(order, order.admissionPrice, price);
  return true;
}

/** Sets the admission price from every round since `earliest`, in which the order could have come and did not. */
export function admits(order: ChainOrder, past: readonly PastRound[], earliest: number): boolean {
  let stretches: Stretch[] | undefined;
  for (let at = past.length - 1; at >= 0 && past[at].period >= earliest; at--) {
    const length = lengthOf(past[at]);
    const first = at - length + 1;
    if (length >= SHORTEST && first >= 0 && past[first].period >= earliest) {
      const stretch = stretchOf(past, at, order.side);
      if (!meets(order, stretch.certain)) return false;
      (stretches ??= []).push(stretch);
      at = first;
    } else if (!meets(order, past[at].counterfactual(order))) return false;
  }
  if (!stretches) return true;
  // Risks come last: each takes a draw, and most arrivals have been refused by now.
  for (const { risks } of stretches) {
    for (const { round, price } of risks) {
      if (!worse(order.side, price, order.admissionPrice)) break;
      if (!meets(order, round.counterfactual(order))) return false;
    }
  }
  return true;
}
