import type { MatchingRule, Mechanism, PriceRule } from '../../sdk/index.js';
import { chain } from './chain/chain.js';
import { activeMcafee } from './chain/matching-rules/active-mcafee.js';
import { mcafee } from './chain/matching-rules/mcafee.js';
import { simpleMatch } from './chain/matching-rules/simple-match.js';
import { tradeReduction } from './chain/matching-rules/trade-reduction.js';
import { windowedMcafee } from './chain/matching-rules/windowed-mcafee.js';
import { blumDraw } from './chain/price-rules/blum.js';
import { clearing } from './chain/price-rules/clearing.js';
import { ewma } from './chain/price-rules/ewma.js';
import { fixed } from './chain/price-rules/fixed.js';
import { historyMcafee } from './chain/price-rules/history-mcafee.js';
import { median } from './chain/price-rules/median.js';
import { recency } from './chain/price-rules/recency.js';
import { greedy } from './greedy.js';
import { naiveTradeReduction } from './naive-trade-reduction.js';
import { openOutcry } from './open-outcry.js';
import { postedQueue } from './posted-queue.js';

export { chain, postedQueue };

/** The built-in matching rules, by name. {@link chain} makes a mechanism of one. */
export const matchingRules: Readonly<Record<string, MatchingRule>> = byName([
  mcafee,
  tradeReduction,
  activeMcafee,
  windowedMcafee,
  simpleMatch,
]);

/** The built-in price rules, by name. {@link chain} or {@link postedQueue} makes a mechanism of one. */
export const priceRules: Readonly<Record<string, PriceRule>> = byName([
  ewma,
  median,
  clearing,
  historyMcafee,
  fixed,
  recency,
  blumDraw,
]);

/** The built-in mechanisms, by the name that `--mechanism` takes. */
export const mechanisms: Readonly<Record<string, Mechanism>> = byName([
  ...Object.values(matchingRules).map((rule) => chain(rule)),
  ...[ewma, median, clearing, historyMcafee, fixed].map((rule: PriceRule) => chain(rule)),
  { ...chain(blumDraw), name: 'blum' },
  postedQueue(ewma),
  naiveTradeReduction,
  greedy,
  openOutcry,
]);

function byName<Plugin extends { name: string }>(
  plugins: readonly Plugin[],
): Readonly<Record<string, Plugin>> {
  return Object.freeze(Object.fromEntries(plugins.map((plugin) => [plugin.name, plugin])));
}
