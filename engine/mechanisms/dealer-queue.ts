import { z } from 'zod';
import {
  defineMechanism,
  forkable,
  MAX_ORDER_VALUE,
  type DealerTrade,
  type Mechanism,
  type ParamsSchema,
  type PriceRule,
} from '../../sdk/index.js';
import { paramsWithRule, withParams, type priceParams } from './posted-prices.js';
import { QUEUE_GUARANTEE, queueAuction, type Dealer } from './queue/queue-auction.js';
import type { Decline } from './reasons/queue-reasons.js';
import { wrapping } from './wrapped-rule.js';

export const dealerParams = z.object({
  capacity: z
    .int()
    .min(0)
    .default(8)
    .meta({ description: 'The most items that the dealer holds.', tune: { min: 0, max: 40 } }),
  closing: z
    .number()
    .min(0)
    .max(1)
    .default(0.03)
    .meta({
      description: "The last share of the market's periods, in which the dealer buys no more.",
      tune: { min: 0, max: 0.3 },
    }),
  capital: z
    .number()
    .min(0)
    .max(MAX_ORDER_VALUE)
    .default(0)
    .meta({
      description: 'The money that the dealer starts with, and may lose.',
      tune: { min: 0, max: 20, unit: 'typical' },
    }),
});

type DealerParams = z.output<typeof dealerParams>;

/** Whether these parameters keep the dealer from buying, whatever its cash. */
export const mayNotBuy = ({ capacity, closing }: Partial<DealerParams>): boolean =>
  capacity === 0 || closing === 1;

/** Cash that falls short of a price by this share of it is an exact sum, rounded down. The engine allows twice that. */
const ROUNDING = 5e-13;

function whyNotBuying(isBuying: boolean, hasRoom: boolean, cash: number): Decline {
  if (!isBuying) return 'closing';
  if (!hasRoom) return 'full';
  return cash > 0 ? 'little-cash' : 'no-cash';
}

function dealerOf(
  { capacity, closing, capital }: DealerParams,
  lastPeriod: number,
  decline: ((why: Decline) => void) | undefined,
): Dealer {
  return forkable(
    { stock: 0, cash: capital, firstPeriod: 0 },
    (account) => ({ ...account }),
    (account, leftover) => {
      const { period, price: posted, matches, unmatched } = leftover;
      account.firstPeriod ||= period;
      for (const { buyerPrice, sellerPrice } of matches) account.cash += buyerPrice - sellerPrice;
      const isBuying = lastPeriod - period >= closing * (lastPeriod - account.firstPeriod);
      const trades: DealerTrade[] = [];
      for (const order of unmatched) {
        const sells = order.side === 'buyer';
        // The seller's own price depends on its claimed departure, so a test against that would reward a lie.
        if (
          sells
            ? account.stock === 0
            : !isBuying || account.stock >= capacity || account.cash < posted * (1 - ROUNDING)
        ) {
          decline?.(sells ? 'no-stock' : whyNotBuying(isBuying, account.stock < capacity, account.cash));
          break;
        }
        const price = leftover.priceOf(order);
        account.stock += sells ? -1 : 1;
        account.cash += sells ? price : -price;
        trades.push({ order, price });
      }
      account.cash = Math.max(0, account.cash);
      return trades;
    },
  );
}

/**
 * Makes a {@link postedQueue} whose auctioneer keeps stock: it buys from sellers who find no buyer, and sells to
 * buyers who find no seller. Stock and cash change only as orders leave, so a waiting order still changes nothing.
 */
export function dealerQueue<Schema extends ParamsSchema>(
  rule: PriceRule<Schema>,
): Mechanism<z.ZodObject<Schema['shape'] & typeof priceParams.shape & typeof dealerParams.shape>>;
export function dealerQueue(rule: PriceRule): Mechanism {
  const mechanism = defineMechanism({
    name: 'dealer-queue',
    description: 'A posted queue whose auctioneer keeps stock, and so bridges traders who never meet.',
    guarantee: `${QUEUE_GUARANTEE} With no capital it runs no deficit. Assumes that the good keeps at no cost.`,
    truthful: () => true,
    capital: (params) => (params as DealerParams).capital,
    settlement: 'delayed',
    keepsBook: true,
    params: withParams({ name: rule.name, params: paramsWithRule(rule) }, dealerParams),
    create: (context) =>
      queueAuction(rule, context, (decline) =>
        dealerOf(context.params as DealerParams, context.rules.lastPeriod, decline),
      ),
  });
  return wrapping(rule, mechanism);
}
