import type { MatchingRule, Mechanism, PriceRule } from '../../sdk/index.js';
import { chain } from './chain/chain.js';
import { dealerQueue } from './dealer-queue.js';
import { guidedMcafee } from './matching-rules/guided-mcafee.js';
import * as builtInMatchingRules from './matching-rules/index.js';
import { postedQueue } from './posted-queue.js';
import * as builtInPriceRules from './price-rules/index.js';
import * as standalone from './standalone.js';

export { chain, dealerQueue, guidedMcafee, postedQueue };

/** The built-in matching rules, by name. {@link chain} makes a mechanism of one. */
export const matchingRules: Readonly<Record<string, MatchingRule>> = byName<MatchingRule>(
  Object.values(builtInMatchingRules),
);

/** The built-in price rules, by name. {@link chain} or {@link postedQueue} makes a mechanism of one. */
export const priceRules: Readonly<Record<string, PriceRule>> = byName<PriceRule>(
  Object.values(builtInPriceRules),
);

// Blum's rule keeps its own name in Chain, and recency is made for the queue.
const { blum, recency } = priceRules;
const chained = [...Object.values(matchingRules), ...Object.values(priceRules)].filter(
  (rule) => rule !== blum && rule !== recency,
);

/** The built-in mechanisms, by the name that `--mechanism` takes. */
export const mechanisms: Readonly<Record<string, Mechanism>> = byName<Mechanism>([
  ...chained.map((rule) => chain(rule)),
  { ...chain(blum), name: blum.name },
  chain(guidedMcafee(priceRules.steady)),
  postedQueue(priceRules.ewma),
  dealerQueue(priceRules.adaptive),
  ...Object.values(standalone),
]);

function byName<Plugin extends { name: string }>(
  plugins: readonly Plugin[],
): Readonly<Record<string, Plugin>> {
  return Object.freeze(Object.fromEntries(plugins.map((plugin) => [plugin.name, plugin])));
}
