import { proportion, type Estimate } from '../../core/statistics.js';
import type { TrialKind } from '../../core/trials/trial.js';
import { exampleTrial } from '../examples/example-trial.js';
import type { AuditContext } from '../context.js';
import { isSearch, marketCounts } from '../markets.js';
import type { AuditExample, AuditFinding, Hindsight } from '../result.js';
import type { Searches, SearchName } from '../searches.js';
import { MOST_FINDINGS, worthShrinking, worthShowing } from './findings.js';
import { planTrial, type Plan, type SearchPlan } from './plan-trial.js';
import { formOf } from './sample.js';
import { addTally, emptyTally, searchTrial, type Tally } from './search-trial.js';

/** How the work is cut into trials. It must not depend on the number of workers. */
const MARKETS_PER_TRIAL = 10;
const [FEWEST_PARTS, USUAL_PARTS] = [2, 10];
const TRADERS_PER_PART = 100;
/** Each part first plays the truthful market, so it should then have the work of this many whole replays to do. */
const REPLAYS_PER_PART = 20;

const TITLES: Readonly<Record<SearchName, string>> = {
  hindsight: 'Searching with hindsight',
  targeted: 'Searching those likeliest to gain',
  shill: 'Searching for shills',
  pair: 'Searching for pairs',
};

/** A plan, and how its replays start. */
interface Planned extends Plan {
  readonly replay: Hindsight['replay'];
}

function runTrials<Setup, Result>(
  { runner, mechanism }: AuditContext,
  batch: { kind: TrialKind<Setup, Result>; title: string; setup: Setup; count: number },
  fold: (result: Result) => void,
): Promise<void> {
  return runner.run({ ...batch, plugins: [mechanism] }, fold);
}

/** Sizes the searches. Without forks, a disagreement between replays is thrown as the mechanism's fault. */
export async function planSearches(context: AuditContext, mayFork = true): Promise<Planned> {
  const { source, config } = context;
  const names = ['hindsight', 'targeted', ...(config.also ?? [])] as const;
  const setup = { source, seed: config.seed, sample: config.sample, names, mayFork };
  const plans: (Plan | null)[] = [];
  await runTrials(context, { kind: planTrial, title: 'Sizing the search', setup, count: 1 }, (plan) =>
    plans.push(plan),
  );
  const [plan] = plans;
  if (!plan) return planSearches(context, false);
  return { ...plan, replay: !mayFork ? 'faulty-fork' : plan.forks ? 'forked' : 'unforkable' };
}

function partsOf({ work, sample }: SearchPlan, wholeWork: number): number {
  const worthwhile = Math.floor(work / (REPLAYS_PER_PART * wholeWork));
  const wanted = Math.max(USUAL_PARTS, Math.ceil(sample / TRADERS_PER_PART));
  return Math.min(sample, wanted, Math.max(FEWEST_PARTS, worthwhile));
}

/** Returns nothing if the mechanism's forks proved faulty. */
async function runSearch(context: AuditContext, planned: Plan, plan: SearchPlan): Promise<Tally | undefined> {
  const { source, config } = context;
  const { small, larger } = marketCounts(source.config);
  const markets = formOf(plan.name) === 'alone' ? small + larger : small;
  const parts = isSearch(source) ? 1 : partsOf(plan, planned.wholeWork);
  const setup = {
    source,
    seed: config.seed,
    plan,
    uniform: planned.searches[0],
    sampleGiven: config.sample !== null,
    forks: planned.forks,
    markets,
    marketsPerTrial: MARKETS_PER_TRIAL,
    parts,
  };
  const count = Math.ceil(markets / MARKETS_PER_TRIAL) * parts;
  const tally = emptyTally();
  let sound = true;
  await runTrials(context, { kind: searchTrial, title: TITLES[plan.name], setup, count }, (part) => {
    if (part) addTally(tally, part);
    else sound = false;
  });
  return sound ? tally : undefined;
}

async function examplesFrom(
  context: AuditContext,
  found: readonly AuditFinding[],
  most: number,
  shown: readonly AuditExample[] = [],
): Promise<AuditExample[]> {
  const findings = worthShrinking(found, most);
  if (findings.length === 0) return [];
  const setup = { source: context.source, seed: context.config.seed, findings };
  const examples: AuditExample[] = [];
  const batch = { kind: exampleTrial, title: 'Shrinking the findings', setup, count: findings.length };
  await runTrials(context, batch, (example) => examples.push(example));
  return worthShowing(examples, most, shown);
}

/** The targeted search fills the examples that the sample left unused, and adds at least one new finding. */
function targetedExamples(
  context: AuditContext,
  tally: Tally,
  shown: readonly AuditExample[],
): Promise<AuditExample[]> {
  const { examples } = context.config;
  const unused = tally.findings.filter(
    ({ market, trader }) =>
      !shown.some(({ found }) => found.market === market && found.trader.id === trader.id),
  );
  const room = examples - shown.length;
  return room > 0
    ? examplesFrom(context, unused, room, shown)
    : examplesFrom(context, unused.slice(0, 1), Math.min(1, examples), shown);
}

function shareOf({ source }: AuditContext, plan: SearchPlan, tally: Tally): Estimate | null {
  const { profitable, traders, population } = tally;
  if (isSearch(source) || traders === 0) return null;
  const mean = profitable / traders;
  if (traders === population) return { mean, low: mean, high: mean };
  return plan.name === 'hindsight' && plan.amongFirst === null ? proportion(profitable, traders) : null;
}

/** Could anybody have gained, with hindsight? If forks prove faulty, every search starts again without them. */
export async function askHindsight(context: AuditContext, planned: Planned): Promise<Searches> {
  const tallies = new Map<SearchPlan, Tally>();
  for (const plan of planned.searches) {
    const [uniform] = tallies.values();
    if (plan.name === 'targeted' && uniform.traders === uniform.population) continue;
    const tally = await runSearch(context, planned, plan);
    if (!tally) return askHindsight(context, await planSearches(context, false));
    tallies.set(plan, tally);
  }

  const results: Partial<Record<SearchName, Hindsight>> = {};
  for (const [plan, tally] of tallies) {
    const { findings, ...counts } = tally;
    const examples = await (plan.name === 'targeted'
      ? targetedExamples(context, tally, results.hindsight?.examples ?? [])
      : examplesFrom(context, findings, context.config.examples));
    results[plan.name] = {
      ...counts,
      profitableShare: shareOf(context, plan, tally),
      maxGain: findings[0]?.gain ?? 0,
      amongFirst: plan.amongFirst,
      replay: planned.replay,
      findings: findings.slice(0, MOST_FINDINGS),
      examples,
    };
  }
  const { hindsight, targeted = null, shill = null, pair = null } = results;
  return { hindsight: hindsight as Hindsight, targeted, shill, pair };
}
