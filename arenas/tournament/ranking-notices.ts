import type { Notice } from '../core/notice.js';
import type { PlayEvidence, ObservedAgent } from '../report/notices/play-evidence.js';
import { count, listed, plural } from '../core/format.js';
import type { Ranking } from './standings.js';

const FEWEST_TRIALS = 5;
const FEWEST_TRADES = 100;
/** A tournament with fewer trials and fewer trades than these is too small to meet a rare mistake. */
const SMALL = { trials: 10, trades: 2000 };
/** A variance that is in effect estimated from fewer trades than this cannot be trusted. */
const FEWEST_EFFECTIVE_TRADES = 10;
const MOST_NAMED = 5;

/** One mechanism's ranking, with what was seen of its entrants. */
interface Ranked {
  readonly ranking: Ranking;
  readonly play: PlayEvidence;
  /** The observed agents' labels. */
  readonly labels: readonly string[];
  /** How many different sets of traders the trials had. */
  readonly distinctMarkets: number;
  readonly solo: boolean;
}

const some = (agents: readonly ObservedAgent[]): string => {
  const names = agents.map(({ name }) => name);
  return listed(
    names.length > MOST_NAMED
      ? [...names.slice(0, MOST_NAMED - 1), `${names.length - MOST_NAMED + 1} others`]
      : names,
  );
};

function tooFew({ ranking, play, labels, distinctMarkets }: Ranked): Notice[] {
  const { scoredTrials: trials, standings } = ranking;
  const { agents, mechanism, market } = play;
  if (standings.length < 2 || trials === 0 || !market) return [];
  const leader = agents[labels.indexOf(standings[0].agent)].name;
  const most = Math.max(...agents.map(({ evidence }) => evidence?.trades ?? 0));
  const trades = Math.round((most * distinctMarkets) / trials);
  const isSmall = trials < SMALL.trials && trades < SMALL.trades;
  if (trials >= FEWEST_TRIALS && trades >= FEWEST_TRADES && !isSmall) return [];
  const basis =
    distinctMarkets < trials
      ? `${plural(trials, 'trial')} of the same traders, in which no entrant averages more than ${plural(trades, 'trade')}`
      : `${plural(trials, 'trial')}, with at most ${plural(trades, 'trade')} for an entrant`;
  const message =
    `Under ${mechanism}, ${leader} is first on too few trials or trades to rank: ${basis}. A rare but costly ` +
    `trade may not have come up, and then the intervals are too narrow. Use ${trials < SMALL.trials ? `${SMALL.trials} or more --trials, and ` : ''}more traders.`;
  return [{ code: 'too-few-to-rank', message }];
}

/** (Σu²)² / Σu⁴ is the number of equal trades that would estimate the variance as well as these do. */
function fewLargeTrades({ ranking, play, distinctMarkets }: Ranked): Notice[] {
  const repeats = ranking.scoredTrials / distinctMarkets;
  const fragile = play.agents.filter(({ evidence }) => {
    if (!evidence || evidence.trades / repeats < FEWEST_TRADES) return false;
    return (evidence.squares * evidence.squares) / evidence.fourths / repeats < FEWEST_EFFECTIVE_TRADES;
  });
  if (fragile.length === 0) return [];
  const message =
    `Under ${play.mechanism}, the score of ${some(fragile)} depends on a few very large trades, among the ` +
    `${count(fragile[0].evidence!.trades)} that ${fragile[0].name} made. Another seed may have more of those or none, ` +
    'so the interval is too narrow. Use many more --trials. To find the cause of those trades, use run --outcomes FILE.';
  return [{ code: 'few-large-trades', message }];
}

function misreporterWins({ ranking, play, labels, solo }: Ranked): Notice[] {
  const { agents, traits, mechanism } = play;
  if (!traits.truthful) return [];
  const lies = (label: string): number | undefined => agents[labels.indexOf(label)].evidence?.lies;
  const latency = (label: string): number =>
    ranking.standings.find(({ agent }) => agent === label)?.latency ?? 0;
  // A lead over a slower entrant may come from speed alone.
  const upsets = ranking.differences.filter(
    ({ agent, versus, significant }) =>
      significant && lies(versus) === 0 && lies(agent) !== 0 && latency(versus) <= latency(agent),
  );
  if (upsets.length === 0) return [];
  const named = (side: 'agent' | 'versus'): ObservedAgent[] =>
    [...new Set(upsets.map((upset) => upset[side]))].map((label) => agents[labels.indexOf(label)]);
  const served =
    'an entrant acts for many traders, and can use some to move prices or queue positions for the rest';
  const message =
    `Under ${mechanism}, which is meant to be truthful, ${some(named('agent'))} misreported and scored more than ` +
    `${some(named('versus'))}, which told the truth. ` +
    (solo
      ? `Each played alone, so the lies served it: ${served}. `
      : `Either the lies served it (${served}), or they cost it something and cost its rivals more. ` +
        'To tell which, run the same tournament with --solo, where no entrant can harm another. ') +
    'The guarantee is for one trader with one order. The command audit --alone asks whether one trader can gain.';
  return [{ code: 'misreporter-wins', message }];
}

export const rankingNotices = (ranked: Ranked): Notice[] =>
  [misreporterWins, fewLargeTrades, tooFew].flatMap((rule) => rule(ranked));
