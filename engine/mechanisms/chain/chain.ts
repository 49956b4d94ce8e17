import { z } from 'zod';
import {
  defineMechanism,
  type MatchingRule,
  type Mechanism,
  type ParamsSchema,
  type PriceRule,
} from '../../../sdk/index.js';
import { matchAtPrice } from '../matching-rules/match-at-price.js';
import { withParams, type priceParams } from '../posted-prices.js';
import { wrapping } from '../wrapped-rule.js';
import { chainAuction, type ChainContext } from './chain-auction.js';
import { shortcutOf } from './shortcut.js';

export const chainParams = z.object({
  variant: z
    .enum(['published', 'strict', 'lenient'])
    .default('published')
    .describe('strict: no loser waits past a clearing. lenient: a period with no trade counts for nothing.'),
  clearEvery: z
    .int()
    .min(1)
    .default(1)
    .meta({ description: 'The rule runs only in periods divisible by this.', tune: { min: 1, max: 12 } }),
  settlement: z
    .enum(['delayed', 'immediate'])
    .default('delayed')
    .describe(
      'When the buyer gets the item and the seller the money: at the claimed departure, or at the match.',
    ),
});

function guaranteeOf(rule: MatchingRule): string {
  // Where no loser ever waits, the published variant is the strict one.
  const [truthful, other] = rule.strongNoTrade
    ? ['variant=strict', 'As published, and with variant=lenient,']
    : ['variant=published or strict,', 'With variant=lenient,'];
  const contract = shortcutOf(rule) ? '' : 'a rule that keeps its contract, ';
  return (
    `With ${truthful} and delayed settlement, truthful in value, arrival and departure, for every lottery; ` +
    `that assumes ${contract}one order per trader, ids that traders cannot choose, and a hidden book. ` +
    `${other} a lie can pay in hindsight.`
  );
}

/**
 * Turns a single-period rule into a dynamic auction called `chain-NAME` (the paper's section 3.3). It takes
 * the rule's parameters, and `variant`, `clearEvery` and `settlement`.
 */
export function chain<Schema extends ParamsSchema>(
  rule: MatchingRule<Schema>,
): Mechanism<z.ZodObject<Schema['shape'] & typeof chainParams.shape>>;
/** Chain on the paper's procedure Match (section 4.1), at the prices of this rule. */
export function chain<Schema extends ParamsSchema>(
  rule: PriceRule<Schema>,
): Mechanism<z.ZodObject<Schema['shape'] & typeof priceParams.shape & typeof chainParams.shape>>;
/** Chain on a rule of either kind. */
export function chain(rule: MatchingRule | PriceRule): Mechanism;
export function chain(given: MatchingRule | PriceRule): Mechanism {
  const rule = given.kind === 'price-rule' ? matchAtPrice(given) : given;
  const mechanism = defineMechanism({
    name: `chain-${rule.name}`,
    description: rule.description,
    guarantee: guaranteeOf(rule),
    truthful: ({ variant, settlement }) => variant !== 'lenient' && settlement === 'delayed',
    keepsBook: true,
    params: withParams(rule, chainParams),
    create: (context) => chainAuction(rule, context as ChainContext),
  });
  return wrapping(given, mechanism);
}
