import type { Notice } from '../core/notice.js';
import { namer } from '../report/plugin-names.js';
import { count, listed, plural } from '../core/format.js';
import { untestedOf } from './average/verdict.js';
import type { AuditConfig, AverageGain } from './result.js';
import { isUntested, QUESTIONS, searchesOf, type Searches } from './searches.js';

const SOUGHT = { hindsight: 'lies of one order', shill: 'shills', pair: 'pairs' } as const;

function notTested(searches: Searches): string | false {
  const untested = QUESTIONS.filter((question) => isUntested(searches, question));
  const { trades, population } = searches.hindsight;
  const others = 2 * trades > Math.max(...searchesOf(searches).map(({ traded }) => traded));
  return (
    untested.length > 0 &&
    `Too few of the searched traders traded to test ${listed(untested.map((question) => SOUGHT[question]))}: ` +
      'a mechanism that makes no trades rewards no lie, whatever its rules. ' +
      `When all told the truth, ${plural(trades, 'pair')} traded among ${plural(population, 'trader')}. ` +
      (others
        ? 'Raise --sample.'
        : 'Audit a busier market, such as one with a lower --interarrival, or use --search 100.')
  );
}

function faultyFork({ hindsight }: Searches): string | false {
  return (
    hindsight.replay === 'faulty-fork' &&
    "The mechanism's forks did not behave like the original, so the search began again and played every lie from " +
      'the opening of the market, which is slow in a long one. Check that stateless() wraps nothing that ' +
      'keeps state, that forkable() copies all of the state, and that no draw comes from Math.random.'
  );
}

function cutShort(searches: Searches): string | false {
  const made = searchesOf(searches);
  const [cut, all] = (['cutShort', 'traders'] as const).map((field) =>
    made.reduce((sum, search) => sum + search[field], 0),
  );
  return (
    cut > 0 &&
    `In ${count(cut)} of the ${plural(all, 'search', 'searches')} of a trader there were too many possible lies to try them all. ` +
      'The audit tried the simplest and an even spread of the others, and left out the remaining arrivals, ' +
      'departures and values, so it may have missed a gain. Shorter stays and smaller books are searched in full: ' +
      'try --search 100 too.'
  );
}

function earlySample({ hindsight: { amongFirst, population } }: Searches): string | false {
  return (
    amongFirst !== null &&
    `The random sample comes from only the first ${count(amongFirst)} of ${plural(population, 'trader')}, because ` +
      'without forks each replay starts at the opening. It says nothing about later ones. Make the mechanism forkable(). ' +
      'Or give --sample to draw from all.'
  );
}

const CHECKS = {
  'not-tested': notTested,
  'faulty-fork': faultyFork,
  'search-cut-short': cutShort,
  'early-sample': earlySample,
};

/** Why the searches with hindsight may be weaker evidence than they seem. */
export function searchNotices(searches: Searches): Notice[] {
  return Object.entries(CHECKS).flatMap(([code, check]) => {
    const message = check(searches);
    return message ? [{ code, message }] : [];
  });
}

/** A notice if too few of a strategy's traders traded for its average to be a test. */
export function averageNotices(average: readonly AverageGain[], { agents }: AuditConfig): Notice[] {
  const untested = untestedOf(average);
  if (untested.length === 0) return [];
  const nameOf = namer(agents);
  const most = Math.max(...untested.map(({ traded }) => traded));
  const message =
    `The average does not test ${listed(untested.map(({ agent }) => nameOf(agent)))}: ` +
    `${most > 0 ? `at most ${count(most)}` : 'none'} of a strategy's ${plural(untested[0].traders, 'trader')} traded, ` +
    'with the lie or without. Raise --trials, or audit a busier market. A larger --share helps too.';
  return [{ code: 'average-not-tested', message }];
}

/** A notice if the average was taken over fewer trials than the default. */
export function trialNotices(trials: number, usual: number): Notice[] {
  if (trials >= usual) return [];
  const message =
    `Long stays make this market slow to play, so the average is over ${count(trials)} trials and leaves out ` +
    `${count(usual - trials)}. This makes its intervals wider. Give --trials ${usual} to play them all.`;
  return [{ code: 'fewer-trials', message }];
}
