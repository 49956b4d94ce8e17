import { FEWEST_UNEQUAL_ROUNDS } from '../core/markets/sample-rounds.js';
import { plural } from '../core/format.js';
import type { Plan } from './hindsight/plan-trial.js';
import { marketCounts } from './markets.js';
import type { AuditConfig } from './result.js';

/** About how much work one core does in a second. A mechanism may be several times faster or slower. */
const WORK_PER_SECOND = 4_000_000;
/** An audit that is expected to be shorter than this gives no warning. */
const LONG_SECONDS = 30;
/** The least work for a strategy in a trial of the average, which plays a small market several times. */
const LEAST_PLAY_WORK = 10_000;
/** The work of both searches in one of the larger random markets. */
const LARGER_MARKET_WORK = 600_000;

/** From this maximal patience on, a default average that would take more than `most` is cut down to `cut`. */
const LONG_STAYS = { patience: 100, most: 400_000_000, cut: 150_000_000, fewestTrials: 5 };

const trialWork = ({ agents }: AuditConfig, { wholeWork }: Plan): number =>
  (agents.length + 1) * Math.max(wholeWork, LEAST_PLAY_WORK);

/** The default number of trials, or fewer where long stays make each of them slow. */
export function affordableTrials(config: AuditConfig, plan: Plan): number {
  const { trials, market } = config;
  const each = trialWork(config, plan);
  if ((market.patience ?? 0) < LONG_STAYS.patience || trials * each <= LONG_STAYS.most) return trials;
  return Math.min(trials, Math.max(LONG_STAYS.fewestTrials, Math.floor(LONG_STAYS.cut / each)));
}

function duration(seconds: number): string {
  if (seconds < 90) return plural(10 * Math.round(seconds / 10), 'second');
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? plural(minutes, 'minute') : plural(Math.round(minutes / 60), 'hour');
}

/** What a long audit will cost, and which flags shorten it. */
export function costWarning(config: AuditConfig, plan: Plan): string | undefined {
  const { small, larger } = marketCounts(config.market);
  const rounds = 'owners' in config.market ? FEWEST_UNEQUAL_ROUNDS : 1;
  const average = config.trials * rounds * trialWork(config, plan);
  const hindsight =
    small * plan.searches.reduce((sum, { work }) => sum + work, 0) + larger * LARGER_MARKET_WORK;
  const total = average + hindsight;
  if (total < LONG_SECONDS * WORK_PER_SECOND) return undefined;
  const flags = [
    [config.market.source === 'search' ? '--search' : '--sample', hindsight / total],
    ['--trials', average / total],
  ] as const;
  const worthwhile = flags
    .filter(([, share]) => share >= 0.1)
    .map(([flag, share]) => `${flag} (${Math.round(100 * share)}% of the work)`);
  return (
    `This audit may take about ${duration(total / WORK_PER_SECOND)} of processor time, which the workers share. ` +
    `To shorten it, lower ${worthwhile.join(' or ')}.`
  );
}
