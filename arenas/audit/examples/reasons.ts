import { liarsOf } from '../coalition.js';
import type { AuditExample, ExamplePlay } from '../result.js';

/** The most traders whose reasons an example's section gives. Its replay has them all. */
const MOST_EXPLAINED = 5;

/** The mechanism's reasons for the liars, and for the others whose ending the lie changed. A line each. */
export function reasonLines(example: AuditExample): string[] {
  const { traders, truthfulPlay, lyingPlay, shill } = example;
  const changed = traders.filter((_, at) => {
    const [truthful, lying] = [truthfulPlay.endings[at], lyingPlay.endings[at]];
    return truthful.status !== lying.status || truthful.period !== lying.period;
  });
  const ids = new Set(
    [...liarsOf(example).map(({ trader }) => trader), shill?.order ?? [], changed].flat().map(({ id }) => id),
  );
  const lineOf = (id: string, way: string, { explanations = [] }: ExamplePlay): string[] =>
    explanations
      .filter(({ trader, reasons }) => trader === id && reasons.length > 0)
      .map(({ reason }) => `${id}, with the ${way}. ${reason}`);
  return [...ids]
    .map((id) => [...lineOf(id, 'truth', truthfulPlay), ...lineOf(id, 'lie', lyingPlay)])
    .filter((lines) => lines.length > 0)
    .slice(0, MOST_EXPLAINED)
    .flat();
}
