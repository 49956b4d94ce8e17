import { roundPrice, type Match, type Prior, type Quote } from '../../sdk/index.js';

/** Whether an amount has at most 12 digits: only then is its neighbour rounded to it. */
const isDecimal = (amount: number): boolean => roundPrice(amount * (1 + Number.EPSILON)) === amount;

/** The exact midpoint of two decimals. The midpoint of values of full precision keeps every digit. */
export function midpoint(one: number, other: number): number {
  const middle = (one + other) / 2;
  return isDecimal(one) && isDecimal(other) ? roundPrice(middle) : middle;
}

/**
 * Whether some of a market's values were written as decimals, and not drawn at full precision. One drawn value
 * in 10,000 has only 12 digits, so it takes most values of that length, or one far shorter.
 */
export function hasDecimals(values: Float64Array, { typical }: Prior): boolean {
  let lead = 0;
  for (const value of values) {
    // Neither 0 nor a whole typical value is evidence: a generator with no spread draws exactly its starting mean.
    if (value === 0 || (value === typical && value % 1 === 0)) continue;
    if (!isDecimal(value)) lead--;
    else if (Number(value.toPrecision(6)) === value) return true;
    else lead++;
  }
  return lead > 0;
}

/** Rounds both prices of a match in which one is worse than its order. Rounding one alone could leave a deficit. */
export function withinOrders<Side extends Quote>(match: Match<Side>): Match<Side> {
  const { buyer, seller } = match;
  if (!(match.buyerPrice > buyer.value || match.sellerPrice < seller.value)) return match;
  if (!Number.isFinite(match.buyerPrice) || !Number.isFinite(match.sellerPrice)) return match;
  const [buyerPrice, sellerPrice] = [roundPrice(match.buyerPrice), roundPrice(match.sellerPrice)];
  return buyerPrice > buyer.value || sellerPrice < seller.value
    ? match
    : { buyer, seller, buyerPrice, sellerPrice };
}

/** What a plugin gave as a price, for a message. A string would otherwise look like a number. */
export const shownPrice = (price: unknown): string =>
  typeof price === 'string' ? `"${price}" (a string)` : String(price);
