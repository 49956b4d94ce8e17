import { typescriptLanguage } from '@codemirror/lang-javascript';
import type { Problem } from '../messages.js';
import { pathOf, type Bench } from './bench.js';

/**
 * Sucrase reports any syntax error inside an arrow function at the outermost arrow, and an agent is one arrow function.
 * The editor's own parser finds the real place.
 */
export function located(problem: Problem, bench: Bench): Problem {
  const { code } = bench;
  if (!problem.isSyntax) return problem;
  const node = typescriptLanguage.parser.parse(code).cursor();
  // This parser lets a string end with its line.
  const isUnclosed = (): boolean => node.name === 'String' && code[node.from] !== code[node.to - 1];
  while (!node.type.isError && !isUnclosed()) if (!node.next()) return problem;
  const before = code.slice(0, node.from).split('\n');
  if (before.length <= (problem.line ?? 0)) return problem;
  const next = /\w+|\S/.exec(code.slice(node.from));
  const place = isUnclosed()
    ? 'in a string with no closing quote'
    : next
      ? `at or just before "${next[0]}"`
      : 'at the end of the file';
  return { line: before.length, message: `Cannot load ${pathOf(bench)}: syntax error ${place}.` };
}
