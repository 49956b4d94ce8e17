import { liarsOf } from '../coalition.js';
import type { AuditExample, AuditFinding, Manipulation } from '../result.js';

export const MOST_FINDINGS = 100;
/** Different findings can shrink to the same example, so a few more are shrunk than are shown. */
const SPARE = 3;
const TIMES = ['arrival', 'departure', 'period'];

const kindOf = ({ trader, lies, shill, partner }: Manipulation): string =>
  JSON.stringify([
    shill && [shill.order.side === trader.side, shill.ending.status === 'traded'],
    partner && partner.trader.side === trader.side,
    [lies, partner?.lies ?? []].map(String).sort(),
  ]);

const falseParts = ({ lies, partner }: Manipulation): number => lies.length + (partner?.lies.length ?? 0);

/** A key for a lie and its outcome, which ignores ids and the period in which the lie starts. */
function caseOf(manipulation: Manipulation): string {
  const liars = liarsOf(manipulation);
  const start = Math.min(...liars.map(({ trader }) => trader.arrival));
  const timeless = (part: unknown): string =>
    JSON.stringify(part, (key, field: unknown) =>
      key === 'id' ? null : TIMES.includes(key) ? Number(field) - start : field,
    );
  const parts = liars.map(({ trader, claim, truthful, lying }) => timeless([trader, claim, truthful, lying]));
  return JSON.stringify([parts.sort(), timeless(manipulation.shill?.order)]);
}

/** Splits items into the first with each key and the rest, keeping their order. */
function byNovelty<Item>(items: readonly Item[], keyOf: (item: Item) => string): [Item[], Item[]] {
  const seen = new Set<string>();
  const [novel, repeated]: Item[][] = [[], []];
  for (const item of items) {
    const key = keyOf(item);
    (seen.has(key) ? repeated : novel).push(item);
    seen.add(key);
  }
  return [novel, repeated];
}

/** The largest gains and the largest of each kind of lie, largest first. */
export function worthKeeping(findings: readonly AuditFinding[]): AuditFinding[] {
  const sorted = findings.toSorted((a, b) => b.gain - a.gain);
  const [novel] = byNovelty(sorted, kindOf);
  return sorted.filter((finding, rank) => rank < MOST_FINDINGS || novel.includes(finding));
}

/** The findings to shrink, of those given by falling gain: the first, then other kinds of lie, the simplest first. */
export function worthShrinking(findings: readonly AuditFinding[], examples: number): AuditFinding[] {
  const [distinct] = byNovelty(findings, caseOf);
  const [novel, repeated] = byNovelty(distinct, kindOf);
  const others = novel.slice(1).sort((a, b) => falseParts(a) - falseParts(b));
  return [...novel.slice(0, 1), ...others, ...repeated].slice(0, examples > 0 ? examples + SPARE : 0);
}

/** Leaves out examples that repeat an earlier one, or one already `shown`, and puts new kinds of lie first. */
export function worthShowing(
  shrunk: readonly AuditExample[],
  examples: number,
  shown: readonly AuditExample[],
): AuditExample[] {
  const [distinct] = byNovelty([...shown, ...shrunk], caseOf);
  const fresh = distinct.filter((example) => !shown.includes(example));
  return byNovelty(fresh, kindOf).flat().slice(0, examples);
}
