// An audit opens with each question and a yes, a no or a "not tested". The counts come after.
import { listed, plural } from '../../core/format.js';
import { MISREPORTERS, verdictOf } from '../average/verdict.js';
import type { AuditResult, AverageGain } from '../result.js';
import { ANSWERED_BY, foundLie, isUntested, QUESTIONS, searchesOf, type Question } from '../searches.js';
import { builtInStrategy, namedRows } from './average-section.js';
import { searchCounts } from './hindsight-section.js';

const ASKING: Readonly<Record<Question, string>> = {
  hindsight: "Could a trader gain by lying, if it knew everybody else's orders in advance?",
  shill: 'Could it gain by sending a second order under a false name?',
  pair: 'Could two traders gain by lying together?',
};

/** Below this share of the searched traders, those who could have gained are called few. */
const FEW = 0.05;

const CLEVERER =
  'So many traders gain with hindsight that a cleverer strategy may pay. To search for one, use exploit.';

function fewGain(result: AuditResult, question: Question): boolean {
  const [{ profitable, traders }] = searchesOf(result, ANSWERED_BY[question]);
  return profitable < FEW * traders;
}

function payingText(paying: readonly AverageGain[], result: AuditResult): string {
  const best = paying.reduce((a, b) => (b.gain! > a.gain! ? b : a));
  const how = builtInStrategy(result, best.agent)?.description?.replace(/^./, (first) => first.toLowerCase());
  const names = listed(paying.map(({ agent }) => agent));
  const sentence = `The ${paying.length > 1 ? `strategies ${names} earn` : `strategy ${names} earns`} more than telling the truth.`;
  return how ? `${sentence} ${paying.length > 1 ? `The best, ${best.agent},` : 'It'} ${how}` : sentence;
}

function averageVerdict(result: AuditResult): string {
  const rows = namedRows(result);
  const paying = rows.filter(({ pays }) => pays);
  if (paying.length > 0) return `Yes. ${payingText(paying, result)}`;
  if (rows[0].gain === null) return 'Not tested: no trade in this market could gain anything.';
  if (rows[0].low === null) return 'Not tested: one trial cannot show an average.';
  const liars = rows.filter((row) => verdictOf(row) !== 'told no lie');
  if (liars.length === 0) return `Not tested: ${rows.length > 1 ? 'they' : 'it'} told no lie.`;
  const untested = liars.filter((row) => verdictOf(row) === 'not tested').length;
  const tested = liars.length - untested;
  if (untested >= tested) return 'Not tested: too few of those who lied traded.';
  const which = tested > 1 ? `None of the ${tested} strategies tested was` : `${liars[0].agent} was not`;
  const rest = untested > 0 ? ` Too few traded to test ${plural(untested, 'other')}.` : '';
  // Where many gain with hindsight, a learnt lie is likely to pay, and a bare no would mislead.
  if (!fewGain(result, 'hindsight')) return `Not tested in full. ${which} found to pay.${rest} ${CLEVERER}`;
  return `No. ${which} found to earn more than telling the truth.${rest}`;
}

function averageAnswer(result: AuditResult, verdict: string): string {
  const { agents, mechanism } = result.config;
  // A few chosen strategies cannot answer for lying as a whole.
  const isBroad = MISREPORTERS.every((name) => agents.some(({ label }) => label === name));
  const subject = isBroad
    ? 'does lying'
    : agents.length > 1
      ? `does any of the ${agents.length} strategies given`
      : `does the strategy ${namedRows(result)[0].agent}`;
  return `Under ${mechanism.label}, ${subject} pay on average? ${verdict}`;
}

function searchVerdict(result: AuditResult, question: Question): string {
  if (isUntested(result, question)) return 'Not tested: too few traded.';
  const where = result.config.market.source === 'search' ? 'these markets' : 'this market';
  if (!foundLie(result, question)) return `No. The search found no such lie in ${where}.`;
  return fewGain(result, question) ? 'Yes, but few could.' : 'Yes.';
}

const OWN_VERDICTS: Readonly<Record<string, string>> = {
  pays: 'earns more than the truth',
  loses: 'earns less than the truth',
  'told no lie': 'told no lie',
  'no clear effect': 'earns neither clearly more nor clearly less than the truth',
};

/** What became of the user's own strategy, which the verdict on several may not name. */
function ownStrategy(result: AuditResult): string[] {
  const own = namedRows(result).filter((_, at) => result.config.agents[at].file !== null);
  if (own.length !== 1 || result.average.length === 1) return [];
  return [`Your strategy, ${own[0].agent}, ${OWN_VERDICTS[verdictOf(own[0])] ?? 'was not tested'}.`];
}

/** Whether only a learnt lie can say if lying pays on average. */
export const needsExploit = (result: AuditResult): boolean => averageVerdict(result).endsWith(CLEVERER);

/** @param verdict - On the average, from a caller who knows more than the audit does. */
export function auditAnswer(result: AuditResult, verdict = averageVerdict(result)): string {
  const asked = QUESTIONS.filter((question) => searchesOf(result, ANSWERED_BY[question]).length > 0);
  const details = [
    ...ownStrategy(result),
    ...new Set(asked.flatMap((question) => searchCounts(result, question))),
  ];
  return [
    averageAnswer(result, verdict),
    ...asked.map((question) => `${ASKING[question]} ${searchVerdict(result, question)}`),
    '',
    details.join(' '),
  ].join('\n');
}
