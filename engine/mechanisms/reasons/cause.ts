// The built-in mechanisms work out their reasons after a period has cleared, and only if the market is recorded.
import type {
  Auction,
  AuctionPeriod,
  Clearing,
  MechanismContext,
  Quote,
  Reason,
  Side,
} from '../../../sdk/index.js';

export type Words = readonly (string | number)[];

/** A reason, without its order. */
export interface Cause extends Pick<Reason, 'needed'> {
  readonly because: Words;
}

/** A template whose numbers are left for the engine to round. */
export function words(texts: TemplateStringsArray, ...parts: (string | number | Words)[]): Words {
  const all: (string | number)[] = [texts[0]];
  parts.forEach((part, at) => {
    if (typeof part === 'object') all.push(...part);
    else all.push(part);
    all.push(texts[at + 1]);
  });
  return all;
}

export const TERMS = {
  buyer: { own: 'bid', other: 'ask', short: 'below', best: 'highest', opposite: 'seller' },
  seller: { own: 'ask', other: 'bid', short: 'above', best: 'lowest', opposite: 'buyer' },
} as const;

/** Whether a value on this side is more aggressive than another. */
export const beats = (side: Side, value: number, other: number): boolean =>
  side === 'buyer' ? value > other : value < other;

/** "its bid of 95 was below". */
export const fellShort = ({ side, value }: Quote): Words =>
  words`its ${TERMS[side].own} of ${value} was ${TERMS[side].short}`;

/** How a refusal begins: admission tests an order against the periods that it could have been in. */
export const judgedAsOf = (period: number): Words =>
  words`so that arriving late cannot pay, it was also judged as if it had come in period ${period}`;

/** The traders who trade in a clearing. */
export const tradersIn = ({ matches, dealerTrades = [] }: Clearing): Set<string> =>
  new Set([
    ...matches.flatMap(({ buyer, seller }) => [buyer.trader, seller.trader]),
    ...dealerTrades.map(({ order }) => order.trader),
  ]);

export type Explained = Pick<Clearing, 'reasons' | 'figures'>;

/**
 * Adds reasons and figures to an auction's clearings, for as long as they are wanted. Its forks give none.
 *
 * @param watch - Called before each period is cleared. It returns the function that is called afterwards.
 */
export function explaining(
  auction: Auction,
  context: Pick<MechanismContext<unknown>, 'explain'>,
  watch: (period: AuctionPeriod) => (clearing: Clearing) => Explained,
): Auction {
  if (!context.explain) return auction;
  const explained: Auction = (period) => {
    if (!context.explain) return auction(period);
    const explain = watch(period);
    const clearing = auction(period);
    return Object.assign(explain(clearing), clearing);
  };
  explained.fork = auction.fork;
  return explained;
}

export const betweenCalls = (clearEvery: number): Cause => ({
  because: words`the book clears only in periods divisible by ${clearEvery}`,
});
