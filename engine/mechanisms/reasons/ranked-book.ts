import type { Quote, Side } from '../../../sdk/index.js';
import { beats, fellShort, TERMS, words, type Words } from './cause.js';

/** An order that competes on value. One with no trader is a past order, which cannot trade. */
export type Competitor = Partial<Quote> & Pick<Quote, 'value'>;

/** A book whose orders compete on value, and why any one of them lost. */
export class RankedBook {
  /** Each side, best first. */
  readonly sides: Record<Side, readonly Competitor[]>;
  /** How many pairs are efficient. */
  readonly pairs: number = 0;
  /** The ranks, from 1, of the orders in those pairs. */
  private readonly ranks = new Map<Competitor, number>();

  /**
   * Of two equal orders, the one that is given first wins the tie.
   *
   * @param qualifier - Sets these orders apart from refused ones, which a replay's book also shows.
   */
  constructor(
    bids: readonly Competitor[],
    asks: readonly Competitor[],
    private readonly qualifier: '' | 'admitted ' = '',
  ) {
    const buyer = bids.toSorted((a, b) => b.value - a.value);
    const seller = asks.toSorted((a, b) => a.value - b.value);
    this.sides = { buyer, seller };
    for (let at = 0; at < buyer.length && at < seller.length && buyer[at].value >= seller[at].value; at++) {
      this.pairs = at + 1;
      this.ranks.set(buyer[at], at + 1).set(seller[at], at + 1);
    }
  }

  /** Whether the order is outside the efficient pairs, and a better value could have brought it in. */
  lostOnValue(order: Quote): boolean {
    const { side, value } = order;
    return !this.ranks.has(order) && this.entryValue(side) !== undefined && (side === 'buyer' || value > 0);
  }

  /** Whether two orders outside the efficient pairs beat this one. No auction here then looks at its value. */
  isFarBehind({ side, value }: Quote): boolean {
    const rival = this.sides[side].at(this.pairs + 1);
    return rival !== undefined && beats(side, rival.value, value);
  }

  /** The value past which a loser would be in an efficient pair: by beating the last one's order, or by making another. */
  entryValue(side: Side): number | undefined {
    const rival = this.pairs > 0 ? this.sides[side][this.pairs - 1].value : undefined;
    const partner = this.sides[TERMS[side].opposite].at(this.pairs)?.value;
    return rival === undefined || (partner !== undefined && beats(side, rival, partner)) ? partner : rival;
  }

  /**
   * @param trades - How many of the efficient pairs the auction keeps.
   * @param needed - The value past which the order would have traded, if there is one.
   */
  whyLost(order: Quote, trades: number, needed: number | undefined): Words {
    const { side, value } = order;
    const { own, other } = TERMS[side];
    const rank = this.ranks.get(order);
    if (rank === undefined) return this.whyOutside(order, needed);
    if (rank <= trades)
      return words`some winning ${other}s were past orders, which count for the price but cannot trade, and the lottery left it without a partner`;
    if (rank === 1)
      return words`it was in the only pair of a bid and an ask that could trade, and trade reduction leaves out the last such pair`;
    return words`its own ${own} of ${value} became the ${side}s' price, and trade reduction left it out`;
  }

  private whyOutside(order: Quote, needed: number | undefined): Words {
    const { side, value } = order;
    const { own, other, opposite } = TERMS[side];
    const best = this.sides[opposite].at(0);
    if (!best) return words`the book had no ${this.qualifier}${other}`;
    const beyond = (named: Competitor): Words =>
      needed === undefined || needed === named.value
        ? []
        : words`; to trade, it had to ${this.hurdle(order, needed)}`;
    if (beats(side, best.value, value))
      return words`${fellShort(order)} the ${TERMS[opposite].best} ${this.qualifier}${other}, ${describe(best, other)}${beyond(best)}`;
    const rival = this.sides[side][this.pairs - 1];
    const lost = rival.value === value ? 'lost a tie, by the lottery, to' : 'ranked behind';
    return words`its ${own} of ${value} ${lost} ${describe(rival, own)}, and every ${other} ${side === 'buyer' ? 'low' : 'high'} enough for it was paired with another ${own}${beyond(rival)}`;
  }

  /** Names the order that set `needed`, if one did. It stands at the edge of the efficient pairs. */
  private hurdle({ side }: Quote, needed: number): Words {
    const { own, other, opposite } = TERMS[side];
    const setterOn = (of: Side): Competitor | undefined =>
      this.sides[of]
        .slice(Math.max(0, this.pairs - 2), this.pairs + 1)
        .findLast(({ value }) => value === needed);
    const [partner, rival] = [setterOn(opposite), setterOn(side)];
    if (partner) return words`meet ${describe(partner, other)}`;
    return rival ? words`beat ${describe(rival, own)}` : words`${own} ${TERMS[opposite].short} ${needed}`;
  }
}

const describe = ({ trader, value }: Competitor, kind: string): Words =>
  trader === undefined ? words`a past ${kind} of ${value}` : words`${trader}'s ${kind} of ${value}`;
