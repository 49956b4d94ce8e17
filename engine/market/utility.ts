import type { BookOrder, Settlement } from '../../sdk/index.js';

/** Whether the item or the money of a trade in this period reaches the trader before its true departure. */
export function settlesInTime(
  settlement: Settlement,
  order: BookOrder,
  period: number,
  trueDeparture: number,
): boolean {
  return (settlement === 'delayed' ? order.departure : period) <= trueDeparture;
}

/** A trade's worth to a trader. Whatever comes after its true departure is worth nothing to it. */
export function tradeUtility(buys: boolean, trueValue: number, price: number, inTime: boolean): number {
  return buys ? (inTime ? trueValue : 0) - price : (inTime ? price : 0) - trueValue;
}
