import { Subject } from 'rxjs';
import { z } from 'zod';
import {
  defineAgent,
  MAX_ORDER_VALUE,
  type Book,
  type BookOrder,
  type Market,
  type Order,
  type Random,
  type Side,
  type Trader,
} from '../sdk/index.js';
import { withMargin } from './reporting.js';

const PROTOCOL_AGENTS = 5;
const TRAINING_MARKETS = 10;
const PATIENCE_CLASSES = 3;
const FIRST_MARGIN = 0.05;
const FIRST_LEARNING_RATE = 0.3;
/** The most that η in the paper can be. */
const RELATIVE_STEP = 0.05;

/** One of the five learners among which ZIP shares its traders. Its arrays have a place for each group. */
interface Protocol {
  /** β in the paper. */
  readonly pace: number;
  /** γ in the paper. */
  readonly damping: number;
  /** μ in the paper, as a share of the true value that is never negative. */
  readonly margins: number[];
  /** τ in the paper, each drawn once a period. */
  readonly targets: { price: number; book: Book | undefined }[];
}

interface Offer {
  readonly trader: Trader;
  readonly protocol: Protocol;
  readonly group: number;
  price: number;
  /** δ in the paper. */
  correction: number;
}

/** Traders are grouped by side and by low, medium or high patience. */
function groupOf({ side, arrival, departure }: Trader | BookOrder, patience: number): number {
  const patienceClass = Math.floor((PATIENCE_CLASSES * (departure - arrival)) / (patience + 1));
  return side === 'buyer' ? patienceClass : PATIENCE_CLASSES + patienceClass;
}

/** What setting a target takes, besides the book. */
interface Aim {
  readonly patience: number;
  readonly step: number;
  readonly random: Random;
}

/** A target a little more aggressive than the group's best order if that could not trade, and a little less if it could. */
function targetPrice(side: Side, group: number, book: Book, { patience, step, random }: Aim): number {
  const [own, other] = side === 'buyer' ? [book.bids, book.asks] : [book.asks, book.bids];
  const best = own.find((order) => groupOf(order, patience) === group)?.value ?? NaN;
  const couldTrade = other.length > 0 && (side === 'buyer' ? best >= other[0].value : best <= other[0].value);
  const shift = best * random.between(0, RELATIVE_STEP) + random.between(0, step);
  return couldTrade === (side === 'buyer') ? best - shift : best + shift;
}

/** Moves an offer toward its target by the Widrow-Hoff rule, never past its trader's value. */
function adjust(offer: Offer, book: Book, aim: Aim): void {
  const { trader, protocol, group } = offer;
  const target = protocol.targets[group];
  if (target.book !== book) {
    target.price = targetPrice(trader.side, group, book, aim);
    target.book = book;
  }
  const pull = protocol.pace * (target.price - offer.price);
  offer.correction = protocol.damping * offer.correction + (1 - protocol.damping) * pull;
  const price = Math.min(offer.price + offer.correction, MAX_ORDER_VALUE);
  offer.price =
    trader.side === 'buyer' ? Math.max(0, Math.min(price, trader.value)) : Math.max(price, trader.value);
}

function play(market: Market, protocols: Protocol[], marketsPlayed: number, aim: Aim): Subject<Order> {
  const { lastPeriod, visibility } = market.rules;
  const { patience, random } = aim;
  const orders$ = new Subject<Order>();
  const offers = new Map<string, Offer>();
  const send = ({ trader, price }: Offer): void =>
    orders$.next({ trader: trader.id, departure: trader.departure, value: price });
  let firstPeriod = 0;

  market.arrivals$.subscribe((trader) => {
    const protocol = random.pick(protocols);
    const group = groupOf(trader, patience);
    const offer = {
      trader,
      protocol,
      group,
      price: Math.min(withMargin(trader, protocol.margins[group]), MAX_ORDER_VALUE),
      correction: 0,
    };
    firstPeriod ||= trader.arrival;
    offers.set(trader.id, offer);
    send(offer);
  });

  market.outcomes$.subscribe((outcome) => {
    const offer = offers.get(outcome.trader);
    if (!offer || outcome.status === 'rejected') return;
    offers.delete(outcome.trader);
    const { trader, protocol, group } = offer;
    if (trader.value === 0) return;
    const sealedPrice = outcome.status === 'traded' ? outcome.price : trader.value;
    // A price divided by a tiny cost can overflow.
    const ratio = Math.min(
      (visibility === 'open' ? offer.price : sealedPrice) / trader.value,
      MAX_ORDER_VALUE,
    );
    const margin = Math.abs(ratio - 1);
    const progress = (outcome.period - firstPeriod + 1) / (lastPeriod - firstPeriod + 1);
    const rate = FIRST_LEARNING_RATE * (1 - (marketsPlayed + progress * progress) / (TRAINING_MARKETS + 1));
    protocol.margins[group] += rate * (margin - protocol.margins[group]);
  });

  if (visibility === 'open') {
    market.books$.subscribe((book) => {
      for (const offer of offers.values()) {
        const before = offer.price;
        adjust(offer, book, aim);
        if (offer.price !== before) send(offer);
      }
    });
  }
  return orders$;
}

/**
 * Zero-intelligence plus (Cliff and Bruten; Preist and van Tol), as the paper's section 6.6 adapts it.
 *
 * Five protocol agents each learn a profit margin for each side and patience class, over ten training markets.
 * In an open market an order then follows the best one of its class. In a sealed market a fill moves the margin
 * toward the one that would just have met the price, and a miss moves it toward zero.
 *
 * `step` bounds the paper's ξ. It is money, so where values sink to its size, sellers learn huge margins.
 */
export const zip = defineAgent({
  name: 'zip',
  description: 'Zero-intelligence plus: learns a profit margin over ten training markets.',
  params: z.object({
    step: z
      .number()
      .min(0)
      .max(MAX_ORDER_VALUE)
      .default(0.05)
      .meta({
        description:
          'The most money by which a target moves, besides up to 5%. Keep it far below the values.',
        tune: { min: 0, max: 5 },
      }),
  }),
  training: TRAINING_MARKETS,
  create({ params: { step }, random }) {
    const groups = { length: 2 * PATIENCE_CLASSES };
    const protocols = Array.from({ length: PROTOCOL_AGENTS }, () => ({
      pace: random.between(0.1, 0.2),
      damping: random.between(0.2, 0.8),
      margins: Array.from(groups, () => FIRST_MARGIN),
      targets: Array.from(groups, () => ({ price: NaN, book: undefined })),
    }));
    let marketsPlayed = 0;
    return (market) =>
      play(market, protocols, marketsPlayed++, { patience: market.rules.patience, step, random });
  },
});
