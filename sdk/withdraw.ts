import type { Order } from './events.js';

/**
 * What to emit to take a trader's order out of an open market. The trader stays, and may send another, which is
 * a new arrival. With no order standing, it does nothing. In a sealed market it is a fault.
 */
export function withdraw(trader: string): Order {
  return { trader, departure: 0, value: 0, withdraw: true };
}
