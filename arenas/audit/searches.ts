import type { AuditExample, AuditResult, Hindsight } from './result.js';

/** The searches with hindsight, by their fields in a result. */
export const SEARCHES = ['hindsight', 'targeted', 'shill', 'pair'] as const;

export type SearchName = (typeof SEARCHES)[number];
export type Searches = Pick<AuditResult, SearchName>;

/** The searches that were run. A stored result may lack the fields of the others. */
export const searchesOf = (result: Searches, names: readonly SearchName[] = SEARCHES): Hindsight[] =>
  names.flatMap((name) => result[name] ?? []);

/** Every example, in the order in which they are numbered. */
export const examplesOf = (result: Searches): AuditExample[] =>
  searchesOf(result).flatMap(({ examples }) => examples);

/** What `--fail-on` takes, beside `average`, and the searches that answer each. */
export const ANSWERED_BY = {
  hindsight: ['hindsight', 'targeted'],
  shill: ['shill'],
  pair: ['pair'],
} as const;

export type Question = keyof typeof ANSWERED_BY;

export const QUESTIONS = Object.keys(ANSWERED_BY) as Question[];

export const foundLie = (result: Searches, question: Question): boolean =>
  searchesOf(result, ANSWERED_BY[question]).some(({ profitable }) => profitable > 0);

const [FEW_TRADERS, FEW_SHARE] = [10, 1 / 4];

/** Whether `some` of `all` traders, such as those who traded, are too few to test anything. */
export const isFew = (some: number, all: number): boolean =>
  some === 0 || some < Math.min(FEW_TRADERS, FEW_SHARE * all);

/** Whether a question was asked, and nothing found, where too few traded for that to mean anything. */
export function isUntested(result: Searches, question: Question): boolean {
  const searches = searchesOf(result, ANSWERED_BY[question]);
  if (searches.length === 0 || foundLie(result, question)) return false;
  const [traded, traders] = (['traded', 'traders'] as const).map((field) =>
    Math.max(...searches.map((search) => search[field])),
  );
  return isFew(traded, traders);
}
