// A misspelt optional field is lost without a word. It gets a notice and no failure, as a mechanism may return more than is read.
import type { Clearing, Mechanism, MechanismFigure, Reason } from '../../../sdk/index.js';
import { listed, quoted } from '../../core/format.js';
import type { Notice } from '../../core/notice.js';

const READ = {
  clearing: [
    'matches',
    'dealerTrades',
    'refused',
    'pricedOut',
    'reasons',
    'figures',
  ] satisfies (keyof Clearing)[],
  reason: ['order', 'because', 'needed'] satisfies (keyof Reason)[],
  figure: ['name', 'value', 'isPrice'] satisfies (keyof MechanismFigure)[],
};

const MOST_NAMED = 10;
/** Stands for the field where what was returned is no list of objects. */
const NO_ITEM = '';

/** The same mechanism, which adds to `unread` each field that it returns and nothing reads, as in `reason.neded`. */
export function notingUnread(mechanism: Mechanism, unread: Set<string>): Mechanism {
  function note(part: keyof typeof READ, items: unknown): void {
    for (const item of items ? [items].flat() : []) {
      const isItem = Array.isArray(items) && typeof item === 'object';
      for (const field of isItem ? Object.keys(item ?? {}) : [NO_ITEM])
        if (!READ[part].some((read) => read === field) && unread.size < MOST_NAMED)
          unread.add(`${part}.${field}`);
    }
  }
  return {
    ...mechanism,
    create(context) {
      const auction = mechanism.create(context);
      return (period) => {
        const clearing = auction(period);
        note('clearing', [clearing]);
        note('reason', clearing?.reasons);
        note('figure', clearing?.figures);
        return clearing;
      };
    },
  };
}

export const unreadNotices = (unread: readonly string[], label: string): Notice[] =>
  Object.entries(READ).flatMap(([part, read]) => {
    const fields = unread.flatMap((path) =>
      path.startsWith(part) ? quoted(path.slice(part.length + 1)) : [],
    );
    const message = unread.includes(`${part}.${NO_ITEM}`)
      ? `${label} returns ${part}s that nothing reads. Give a list of objects with ${listed(read)}.`
      : `${label} returns a ${part} with ${listed(fields)}, which nothing reads. Check the spelling: a ${part} has ${listed(read)}.`;
    return fields.length > 0 ? { code: 'fields-ignored', message } : [];
  });
