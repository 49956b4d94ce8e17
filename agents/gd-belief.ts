import type { Side } from '../sdk/index.js';

/** A remembered bid or ask. It counts as rejected until it is taken. */
export interface PastQuote {
  readonly side: Side;
  readonly value: number;
  taken: boolean;
}

/** The believed chance that a quote is taken. `offer` is a bid, or minus an ask: higher is more aggressive. */
export interface BeliefPoint {
  readonly offer: number;
  readonly chance: number;
}

/** How many prices are tried between one remembered price and the next. */
const STEPS = 8;

/**
 * Gjerstad and Dickhaut's belief at each remembered price, least aggressive first. For a bid it counts the taken bids
 * and all asks at or below it, against the rejected bids at or above it. An ask's belief is the mirror image.
 */
export function beliefOf(side: Side, quotes: readonly PastQuote[]): BeliefPoint[] {
  const rising = quotes.toSorted((a, b) => a.value - b.value);
  const [sign, ordered] = side === 'buyer' ? [1, rising] : [-1, rising.reverse()];
  const isAgainst = (quote: PastQuote): boolean => quote.side === side && !quote.taken;

  const belief: BeliefPoint[] = [];
  let inFavour = 0;
  let against = ordered.filter(isAgainst).length;
  let againstHere = 0;
  ordered.forEach((quote, at) => {
    if (isAgainst(quote)) againstHere++;
    else inFavour++;
    if (ordered[at + 1]?.value === quote.value) return;
    belief.push({ offer: sign * quote.value, chance: inFavour / (inFavour + against) });
    against -= againstHere;
    againstHere = 0;
  });
  return belief;
}

/**
 * The price with the most expected surplus, or the true value if no price promises any. Between two points the
 * belief follows the cubic that is level at both.
 */
export function bestPrice(side: Side, value: number, belief: readonly BeliefPoint[]): number {
  const limit = side === 'buyer' ? value : -value;
  let best = limit;
  let bestSurplus = 0;
  const consider = (offer: number, chance: number): void => {
    const surplus = (limit - offer) * chance;
    if (surplus <= bestSurplus) return;
    best = offer;
    bestSurplus = surplus;
  };
  for (let at = 0; at < belief.length && belief[at].offer < limit; at++) {
    const from = belief[at];
    const to = belief[at + 1] ?? from;
    consider(from.offer, from.chance);
    if (to.chance === from.chance || (limit - from.offer) * to.chance <= bestSurplus) continue;
    const width = to.offer - from.offer;
    const reach = Math.min(1, (limit - from.offer) / width);
    for (let step = 1; step < STEPS; step++) {
      const along = (reach * step) / STEPS;
      consider(
        from.offer + along * width,
        from.chance + (to.chance - from.chance) * (along * along) * (3 - 2 * along),
      );
    }
  }
  return Math.abs(best);
}
