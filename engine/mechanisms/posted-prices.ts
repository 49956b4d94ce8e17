import { z } from 'zod';
import type { HistoryUpdate, MechanismContext, ParamsSchema, PriceRule, Step } from '../../sdk/index.js';
import { wrapStep } from './history.js';

/** Where `tune` looks for a price: from half the prior's typical value to twice it. */
export const PRICE_RANGE = { min: 0.5, max: 2, scale: 'log', unit: 'typical' };

export const priceParams = z.object({
  initialPrice: z.number().min(0).optional().meta({
    description: "The price until history gives one. The default is the prior's typical value.",
    tune: PRICE_RANGE,
  }),
});

/** A rule's own parameters, with those of whatever wraps it. */
export function withParams(rule: { name: string; params?: ParamsSchema }, added: ParamsSchema): ParamsSchema {
  const own = rule.params ?? z.object({});
  const taken = Object.keys(added.shape).find((name) => name in own.shape);
  if (taken)
    throw new TypeError(`${rule.name} has a parameter "${taken}", and so does its mechanism. Rename it.`);
  return own.safeExtend(added.shape);
}

export function paramsOfPriceRule(rule: PriceRule): ParamsSchema {
  return withParams(rule, rule.adaptive === false ? z.object({}) : priceParams);
}

/** The prices that a rule posts: where it has none, the last one stays. */
export function postedPrices(
  rule: PriceRule,
  context: MechanismContext<Record<string, unknown>>,
): Step<HistoryUpdate, number> {
  const { initialPrice } = context.params;
  const pricer = rule.create(context);
  if (typeof pricer !== 'function') throw new TypeError(`${rule.name}'s create must return a function.`);
  return wrapStep(
    pricer,
    { price: typeof initialPrice === 'number' ? initialPrice : context.prior.typical },
    (last) => ({ ...last }),
    (nextPrice, last, { period, left }) => {
      const price = nextPrice({ period, left, lastPrice: last.price }) ?? last.price;
      if (!Number.isFinite(price) || price < 0) {
        throw new RangeError(
          `${rule.name} posted a price of ${String(price)}. Return a finite number, 0 or more, ` +
            'or undefined to keep the last price.',
        );
      }
      return (last.price = price);
    },
  );
}
