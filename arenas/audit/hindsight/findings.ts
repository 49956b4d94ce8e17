import type { AuditExample, AuditFinding, Manipulation } from '../result.js';

export const MOST_FINDINGS = 100;
/** Different findings can shrink to the same example, so a few more are shrunk than are told. */
const SPARE = 3;

const kindOf = ({ lies }: Manipulation): string => lies.join();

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

/** From findings with the largest gain first: that one, then other kinds of lie, the plainest first. */
export function worthShrinking(findings: readonly AuditFinding[], examples: number): AuditFinding[] {
  const [novel, repeated] = byNovelty(findings, kindOf);
  const others = novel.slice(1).sort((a, b) => a.lies.length - b.lies.length);
  return [...novel.slice(0, 1), ...others, ...repeated].slice(0, examples > 0 ? examples + SPARE : 0);
}

/** Leaves out examples that repeat an earlier one under other ids, and puts new kinds of lie first. */
export function worthTelling(shrunk: readonly AuditExample[], examples: number): AuditExample[] {
  const [distinct] = byNovelty(shrunk, ({ trader, claim, truthful, lying, traders }) =>
    JSON.stringify([{ ...trader, id: null }, claim, truthful, lying, traders.length]),
  );
  return byNovelty(distinct, kindOf).flat().slice(0, examples);
}
