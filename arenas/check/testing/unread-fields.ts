// A misspelt optional field is lost without a word. It gets a notice and no failure, as a mechanism may return more than is read.
import { CLEARING_FIELDS } from '../../../engine/internal.js';
import type { Mechanism, MechanismFigure, Reason } from '../../../sdk/index.js';
import { listed, quoted } from '../../core/format.js';
import type { Notice } from '../../core/notice.js';

const READ = {
  clearing: CLEARING_FIELDS,
  reason: ['order', 'because', 'needed'] satisfies (keyof Reason)[],
  figure: ['name', 'value', 'isPrice'] satisfies (keyof MechanismFigure)[],
};

const MOST_NAMED = 10;
/** Stands for the field where a whole item goes unread. */
const NO_ITEM = '';

/** An item's unread fields. Without the `key`, nothing of it is read. */
function unreadOf(item: unknown, read: readonly string[], key: string): string[] {
  if (typeof item !== 'object' || item === null) return [NO_ITEM];
  const fields = Object.keys(item).filter((field) => !read.includes(field));
  return fields.length > 0 || Reflect.get(item, key) !== undefined ? fields : [NO_ITEM];
}

/** The same mechanism, which adds to `unread` each field that it returns and nothing reads, as in `reason.neded`. */
export function notingUnread(mechanism: Mechanism, unread: Set<string>): Mechanism {
  function note(part: keyof typeof READ, key: string, items: unknown): void {
    if (!items) return;
    const fields = Array.isArray(items)
      ? items.flatMap((item) => unreadOf(item, READ[part], key))
      : [NO_ITEM];
    for (const field of fields) if (unread.size < MOST_NAMED) unread.add(`${part}.${field}`);
  }
  return {
    ...mechanism,
    create(context) {
      const auction = mechanism.create(context);
      return (period) => {
        const clearing = auction(period);
        note('clearing', 'matches', [clearing]);
        note('reason', 'because', clearing?.reasons);
        note('figure', 'name', clearing?.figures);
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
