import type { UncheckedOrder } from './order-check.js';

/** The orders of one agent that are on their way to the market, oldest first. */
export class LatencyQueue {
  private readonly batches: { due: number; claims: UncheckedOrder[] }[] = [];

  /** @param latency - How many periods an order takes. */
  constructor(private readonly latency: number) {}

  send(claim: UncheckedOrder, period: number): void {
    const due = period + this.latency;
    const last = this.batches.at(-1);
    if (last?.due === due) last.claims.push(claim);
    else this.batches.push({ due, claims: [claim] });
  }

  /** Hands over those that have come by this period. */
  deliver(period: number, receive: (claim: UncheckedOrder) => void): void {
    while (this.batches.length > 0 && this.batches[0].due <= period) {
      for (const claim of this.batches.shift()!.claims) receive(claim);
    }
  }
}
