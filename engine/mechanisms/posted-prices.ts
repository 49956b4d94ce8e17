import { z } from 'zod';
import {
  roundPrice,
  type HistoryUpdate,
  type MechanismContext,
  type ParamsSchema,
  type PriceRule,
  type Step,
} from '../../sdk/index.js';
import { shownPrice } from './money.js';
import { wrapStep } from './steps.js';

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

/** The parameters of a mechanism that takes any price rule as `rule=`. */
export function paramsWithRule(rule: PriceRule): ParamsSchema {
  return withParams(
    { name: rule.name, params: paramsOfPriceRule(rule) },
    z.object({
      rule: z
        .literal(rule.name)
        .default(rule.name)
        .describe("The name or file of any price rule. That rule's parameters apply."),
    }),
  );
}

interface Posted {
  price: number;
  /** Given amounts that rounding would move, such as a claim of 0.95 × 3. A price equal to one must still tie with it. */
  readonly unrounded: Set<number>;
}

function note({ unrounded }: Posted, amount: unknown): void {
  if (typeof amount === 'number' && roundPrice(amount) !== amount) unrounded.add(amount);
}

/**
 * The prices that a rule posts: where it has none, the last one stays. They are rounded without a look at the
 * live book, so each is still one price for everybody, which no waiting order can move.
 */
export function postedPrices(
  rule: PriceRule,
  context: MechanismContext<Record<string, unknown>>,
): Step<HistoryUpdate, number> {
  const { params, prior, decimals } = context;
  const { initialPrice } = params;
  const pricer = rule.create(context);
  if (typeof pricer !== 'function') throw new TypeError(`${rule.name}'s create must return a function.`);
  const first: Posted = {
    price: typeof initialPrice === 'number' ? initialPrice : prior.typical,
    unrounded: new Set(),
  };
  if (decimals)
    for (const amount of [...Object.values(params), prior.typical, prior.min, prior.max]) note(first, amount);
  return wrapStep(
    pricer,
    first,
    (last) => ({ ...last, unrounded: decimals ? new Set(last.unrounded) : last.unrounded }),
    (nextPrice, last, { period, left }) => {
      if (decimals) for (const { value } of left) note(last, value);
      const price = nextPrice({ period, left, lastPrice: last.price }) ?? last.price;
      if (!Number.isFinite(price) || price < 0) {
        throw new RangeError(
          `${rule.name} posted a price of ${shownPrice(price)}. Return a finite number, 0 or more, ` +
            'or undefined to keep the last price.',
        );
      }
      const rounds = decimals && price !== last.price && !last.unrounded.has(price);
      return (last.price = rounds ? roundPrice(price) : price);
    },
  );
}
