import type { Population } from '../traders/population.js';

/** Finds the trades whose buyer and seller have the same owner. Traders are named by their indexes. */
export class SelfTrades {
  /** Both traders of each such trade. */
  readonly traders: number[] = [];
  private readonly dealersBuyers: number[] = [];
  private readonly dealersSellers: number[] = [];

  constructor(private readonly owners: NonNullable<Population['owners']>) {}

  noteMatch(buyer: number, seller: number): void {
    const owner = this.owners[buyer];
    if (owner !== undefined && owner === this.owners[seller]) this.traders.push(buyer, seller);
  }

  /** A dealer is taken to sell its oldest item first, so its nth buyer gets the item of its nth seller. */
  noteDealerTrade(trader: number, buys: boolean): void {
    const { dealersBuyers: buyers, dealersSellers: sellers } = this;
    const item = (buys ? buyers : sellers).push(trader) - 1;
    if (item < buyers.length && item < sellers.length) this.noteMatch(buyers[item], sellers[item]);
  }
}
