import type { z } from 'zod';
import { defineMechanism, type Mechanism, type ParamsSchema, type PriceRule } from '../../sdk/index.js';
import { paramsWithRule, type priceParams } from './posted-prices.js';
import { QUEUE_GUARANTEE, queueAuction } from './queue/queue-auction.js';
import { wrapping } from './wrapped-rule.js';

/**
 * Makes a queue at posted prices. Orders that meet every price since the earliest period in which they could
 * have come trade in order of arrival, each at the worst of those prices. A waiting order changes neither
 * the prices nor anybody's turn, so no lie about value or time can pay.
 */
export function postedQueue<Schema extends ParamsSchema>(
  rule: PriceRule<Schema>,
): Mechanism<z.ZodObject<Schema['shape'] & typeof priceParams.shape>>;
export function postedQueue(rule: PriceRule): Mechanism {
  const mechanism = defineMechanism({
    name: 'posted-queue',
    description: 'Posts a price from past orders, and serves those who meet it in order of arrival.',
    guarantee: QUEUE_GUARANTEE,
    truthful: () => true,
    settlement: 'delayed',
    keepsBook: true,
    params: paramsWithRule(rule),
    create: (context) => queueAuction(rule, context),
  });
  return wrapping(rule, mechanism);
}
