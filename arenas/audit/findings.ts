import type { AuditFinding } from './result.js';

export const MOST_FINDINGS = 100;

/** Splits findings into the first of each kind of lie and the rest, keeping their order. */
function byNovelty(findings: readonly AuditFinding[]): [AuditFinding[], AuditFinding[]] {
  const seen = new Set<string>();
  const [novel, repeated]: AuditFinding[][] = [[], []];
  for (const finding of findings) {
    const kind = finding.lies.join();
    (seen.has(kind) ? repeated : novel).push(finding);
    seen.add(kind);
  }
  return [novel, repeated];
}

/** The largest gains and the largest of each kind of lie, largest first. */
export function worthKeeping(findings: readonly AuditFinding[]): AuditFinding[] {
  const sorted = findings.toSorted((a, b) => b.gain - a.gain);
  const [novel] = byNovelty(sorted);
  return sorted.filter((finding, rank) => rank < MOST_FINDINGS || novel.includes(finding));
}

/** From findings with the largest gain first: that one, then other kinds of lie, the plainest first. */
export function worthTelling(findings: readonly AuditFinding[], count: number): AuditFinding[] {
  const [novel, repeated] = byNovelty(findings);
  const others = novel.slice(1).sort((a, b) => a.lies.length - b.lies.length);
  return [...novel.slice(0, 1), ...others, ...repeated].slice(0, count);
}
