import { quoted, count, listed } from '../format.js';
import type { Trader } from '../../../sdk/index.js';
import type { Notice } from '../notice.js';

const READ = new Set(['id', 'side', 'arrival', 'departure', 'value', 'owner']);
/** A market's outcomes may be played again as traders. */
const OF_OUTCOMES = new Set(['agent', 'status', 'period', 'price', 'utility']);
const MOST_NAMED = 10;

/** The fields that these traders have and no market reads, in order of first appearance. */
export function ignoredFields(traders: readonly Trader[]): string[] {
  const fields = new Set<string>();
  for (const trader of traders) {
    for (const field in trader) {
      if (READ.has(field) || trader[field as keyof Trader] === undefined) continue;
      if (!(OF_OUTCOMES.has(field) && 'status' in trader && 'utility' in trader)) fields.add(field);
    }
  }
  return [...fields];
}

/** @param where - What holds the traders, such as "the list". */
export function fieldNotices(fields: readonly string[], where: string): Notice[] {
  if (fields.length === 0) return [];
  const names = fields.slice(0, MOST_NAMED).map((field) => quoted(field));
  if (fields.length > MOST_NAMED) names.push(`${count(fields.length - MOST_NAMED)} more`);
  const which = fields.length === 1 ? `field ${names[0]}, which is` : `fields ${listed(names)}, which are`;
  const message =
    `Traders of ${where} have the ${which} ignored: no agent, mechanism or score sees more than ${listed([...READ])}. ` +
    'Each trader has one unit, may trade with anybody on the other side, and waits at no cost. For several units, make several ' +
    'traders with one owner; for separate goods or places, separate markets. Remove a field that is not meant to count.';
  return [{ code: 'fields-ignored', message }];
}
