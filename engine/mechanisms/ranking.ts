import type { BookOrder, Lottery } from '../../sdk/index.js';

/** Below this length an insertion sort beats the built-in one, whose fixed cost most books never repay. */
const SHORT = 32;

/** A stable sort, in place. */
export function sortBy<Item>(items: Item[], compare: (a: Item, b: Item) => number): Item[] {
  if (items.length > SHORT) return items.sort(compare);
  for (let next = 1; next < items.length; next++) {
    const item = items[next];
    let at = next;
    for (; at > 0 && compare(items[at - 1], item) > 0; at--) items[at] = items[at - 1];
    items[at] = item;
  }
  return items;
}

export const byId = (a: { trader: string }, b: { trader: string }): number =>
  a.trader < b.trader ? -1 : a.trader > b.trader ? 1 : 0;

/** As `concat`, which costs several times as much on short arrays. */
export function joined<Item>(first: readonly Item[], second: readonly Item[]): Item[] {
  const all = new Array<Item>(first.length + second.length);
  for (let at = 0; at < all.length; at++) all[at] = at < first.length ? first[at] : second[at - first.length];
  return all;
}

/** Inserts a value into an ascending array. */
export function insertAscending(values: number[], value: number): void {
  let at = values.push(value) - 1;
  for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
  values[at] = value;
}

export function ascendingValues(orders: readonly { value: number }[]): number[] {
  if (orders.length > SHORT) return orders.map(({ value }) => value).sort((a, b) => a - b);
  const values = new Array<number>(orders.length);
  for (let next = 0; next < orders.length; next++) {
    const { value } = orders[next];
    let at = next;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
  return values;
}

/** The bids and asks that could be part of a trade, best first, with ties settled by the period's lottery. */
export function crossingOrders(
  book: readonly BookOrder[],
  lottery: Lottery,
  period: number,
): { bids: BookOrder[]; asks: BookOrder[] } {
  let highestBid = -Infinity;
  let lowestAsk = Infinity;
  for (const { side, value } of book) {
    if (side === 'buyer') highestBid = Math.max(highestBid, value);
    else lowestAsk = Math.min(lowestAsk, value);
  }
  const bids: BookOrder[] = [];
  const asks: BookOrder[] = [];
  if (highestBid < lowestAsk) return { bids, asks };
  for (const order of book) {
    if (order.side === 'buyer') {
      if (order.value >= lowestAsk) bids.push(order);
    } else if (order.value <= highestBid) asks.push(order);
  }
  const luck = ({ trader }: BookOrder): number => lottery.draw(lottery.ticket(trader), period);
  const bestFirst = (a: BookOrder, b: BookOrder): number =>
    (a.side === 'buyer' ? b.value - a.value : a.value - b.value) || luck(a) - luck(b) || byId(a, b);
  return { bids: sortBy(bids, bestFirst), asks: sortBy(asks, bestFirst) };
}
