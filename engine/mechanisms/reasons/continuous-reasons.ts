import type { BookOrder, Reason, Side } from '../../../sdk/index.js';
import { beats, fellShort, TERMS, words, type Words } from './cause.js';

/** One order's coming to the book. */
export interface Turn {
  readonly order: BookOrder;
  /** The best standing order on the other side. */
  readonly best: BookOrder | undefined;
  readonly trades: boolean;
}

/** An order of the other side that a standing one could have had: by meeting it, or by beating the rival who took it. */
interface Chance {
  readonly partner: BookOrder;
  readonly rival?: BookOrder;
}

const neededFor = ({ partner, rival }: Chance): number => (rival ?? partner).value;

const easier = (side: Side, one: Chance | undefined, other: Chance | undefined): Chance | undefined =>
  !one || (other && beats(side, neededFor(one), neededFor(other))) ? other : one;

function whyMissed(order: BookOrder, chance: Chance | undefined): Words {
  const { own, other, opposite } = TERMS[order.side];
  if (!chance) return words`the book had no ${other} while it waited`;
  const { partner, rival } = chance;
  if (!rival)
    return words`${fellShort(order)} the ${TERMS[opposite].best} ${other} available to it, ${partner.trader}'s ${other} of ${partner.value}`;
  const taker = words`${partner.trader}'s ${other} went to ${rival.trader}'s ${own} of ${rival.value}`;
  return rival.value === order.value
    ? words`${taker}, which was equal to its own and came first`
    : words`${taker}, which beat its ${own} of ${order.value}`;
}

/**
 * The reasons of one side's orders that still stand after a period.
 *
 * @param opening - The other side's best order before the period's first turn.
 */
export function standingReasons(
  side: Side,
  standing: readonly BookOrder[],
  opening: BookOrder | undefined,
  turns: readonly Turn[],
): Reason[] {
  const chances = new Map<BookOrder, Chance | undefined>();
  let later: Chance | undefined;
  for (const { order, best, trades } of turns.toReversed()) {
    if (order.side === side) chances.set(order, easier(side, best && { partner: best }, later));
    else later = easier(side, { partner: order, rival: trades ? best : undefined }, later);
  }
  const fromStart = easier(side, opening && { partner: opening }, later);

  // The book that is shown for a period also has the orders that were gone before a newcomer's turn.
  const missed = new Map<BookOrder, BookOrder>();
  let gone: BookOrder | undefined;
  for (const { order, best, trades } of turns) {
    const taken = order.side === side ? best! : order;
    if (trades && (!gone || beats(taken.side, taken.value, gone.value))) gone = taken;
    if (!trades && gone && !beats(side, gone.value, order.value)) missed.set(order, gone);
  }

  return standing.map((order) => {
    const chance = chances.has(order) ? chances.get(order) : fromStart;
    const because = whyMissed(order, chance);
    const early = missed.get(order);
    return {
      order,
      because: early
        ? words`${early.trader}'s ${TERMS[side].other} had traded before it entered (a period's orders enter one at a time, by lottery), and after that ${because}`
        : because,
      needed: chance && neededFor(chance),
    };
  });
}
