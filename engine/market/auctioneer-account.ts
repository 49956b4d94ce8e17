import type { MechanismFigure } from '../../sdk/index.js';

/** The share of a period's payments by which rounding may leave the auctioneer short. */
const ROUNDING = 1e-12;

/** The auctioneer's money and items. Within a period, either may dip below 0. */
export class AuctioneerAccount {
  private cash: number;
  private stock = 0;
  /** What sellers have been promised in this period. */
  private payments = 0;

  /** @param capital - The starting cash, or `undefined` if the auctioneer is not a dealer. */
  constructor(readonly capital: number | undefined) {
    this.cash = capital ?? 0;
  }

  /** @param items - By how much the stock changes. */
  trade(paidIn: number, paidOut: number, items: number): void {
    this.cash += paidIn - paidOut;
    this.payments += paidOut;
    this.stock += items;
  }

  /** Ends a period, and says what the auctioneer lacks, if anything. */
  shortage(): string | undefined {
    const { cash, stock, payments, capital } = this;
    this.payments = 0;
    if (stock < 0)
      return `its dealer sold ${-stock} more than it had in stock. It can only sell items that it has bought.`;
    if (cash >= 0) return undefined;
    this.cash = 0;
    if (-cash <= ROUNDING * payments) return undefined;
    const means = capital ? `, plus its capital of ${capital}` : '';
    return `it ran a deficit of ${-cash}. Sellers may not receive more than buyers have paid${means}.`;
  }

  /** A dealer's stock and cash, to plot. */
  figures(): MechanismFigure[] {
    if (this.capital === undefined) return [];
    return [
      { name: "dealer's stock", value: this.stock },
      { name: "dealer's cash", value: this.cash },
    ];
  }

  copy(): AuctioneerAccount {
    return Object.assign(new AuctioneerAccount(this.capital), this);
  }
}
