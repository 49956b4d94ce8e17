import type { BookOrder, Lottery } from '../../sdk/index.js';

/** Below this length an insertion sort beats the built-in one, whose fixed cost most books never repay. */
export const SHORT = 32;

/** A stable sort, in place, of the items from a given place on. */
export function sortBy<Item>(items: Item[], compare: (a: Item, b: Item) => number, from = 0): Item[] {
  if (items.length - from > SHORT) {
    for (const item of items.splice(from).sort(compare)) items.push(item);
    return items;
  }
  for (let next = from + 1; next < items.length; next++) {
    const item = items[next];
    let at = next;
    for (; at > from && compare(items[at - 1], item) > 0; at--) items[at] = items[at - 1];
    items[at] = item;
  }
  return items;
}

export const byId = (a: { trader: string }, b: { trader: string }): number =>
  a.trader < b.trader ? -1 : a.trader > b.trader ? 1 : 0;

/** As `sortBy(items, byId, from)`. Every period sorts a few ids, and here each step compares them only once. */
export function sortById<Item extends { trader: string }>(items: Item[], from = 0): Item[] {
  if (items.length - from > SHORT) return sortBy(items, byId, from);
  for (let next = from + 1; next < items.length; next++) {
    const item = items[next];
    let at = next;
    for (; at > from && items[at - 1].trader > item.trader; at--) items[at] = items[at - 1];
    items[at] = item;
  }
  return items;
}

/** Adds to a list that may not exist yet. Most hold one item or none, and a push on `[]` allocates room for 17. */
export function added<Item>(list: Item[] | undefined, item: Item): Item[] {
  if (list === undefined) return [item];
  list.push(item);
  return list;
}

/** The ends of two arrays as one. On short arrays, `slice` and `concat` cost several times as much. */
export function tails<Item>(
  first: readonly Item[],
  firstFrom: number,
  second: readonly Item[],
  secondFrom: number,
): Item[] {
  const all = new Array<Item>(first.length - firstFrom + second.length - secondFrom);
  let to = 0;
  for (let at = firstFrom; at < first.length; at++) all[to++] = first[at];
  for (let at = secondFrom; at < second.length; at++) all[to++] = second[at];
  return all;
}

/** Inserts a value into an ascending array. */
export function insertAscending(values: number[], value: number): void {
  let at = values.push(value) - 1;
  for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
  values[at] = value;
}

/** The orders' values, and one more if it is given. */
export function ascendingValues(orders: readonly { value: number }[], extra?: number): number[] {
  if (orders.length > SHORT)
    return orders
      .map(({ value }) => value)
      .concat(extra ?? [])
      .sort((a, b) => a - b);
  const values = new Array<number>(extra === undefined ? orders.length : orders.length + 1);
  for (let next = 0; next < values.length; next++) {
    const value = next < orders.length ? orders[next].value : extra!;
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
  const draw = ({ trader }: BookOrder): number => lottery.draw(lottery.ticket(trader), period);
  const bestFirst = (a: BookOrder, b: BookOrder): number =>
    (a.side === 'buyer' ? b.value - a.value : a.value - b.value) || draw(a) - draw(b) || byId(a, b);
  return { bids: sortBy(bids, bestFirst), asks: sortBy(asks, bestFirst) };
}
