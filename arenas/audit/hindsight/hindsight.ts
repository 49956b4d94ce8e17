import type { MechanismChoice } from '../../plugins/choice.js';
import type { PluginHandle, TrialRunner } from '../../trials/trial.js';
import { trialKind as exampleKind } from '../examples/example-trial.js';
import { MOST_FINDINGS, worthShrinking, worthTelling } from './findings.js';
import { addTally, emptyTally, trialKind as searchKind, type Tally } from './hindsight-trial.js';
import { isSearch, type AuditSource } from '../markets.js';
import { trialKind as planKind, type Plan } from './plan-trial.js';
import type { AuditConfig, AuditExample, Hindsight } from '../result.js';

/** How the work is cut into trials. It must not depend on the number of workers. */
const MARKETS_PER_TRIAL = 20;
const FEWEST_PARTS = 10;
const TRADERS_PER_PART = 100;

/** What both questions are asked of. */
export interface Inquiry {
  readonly runner: TrialRunner;
  readonly mechanism: PluginHandle<MechanismChoice>;
  readonly source: AuditSource;
  readonly config: AuditConfig;
}

interface Searched {
  readonly plan: Plan;
  readonly tally: Tally;
}

function sizeOf({ config }: AuditSource): number {
  return config.source === 'traders' ? config.traders : 2 * (config.size ?? 0);
}

/** Returns nothing if the mechanism's forks proved faulty. */
async function search(inquiry: Inquiry, mayFork: boolean): Promise<Searched | undefined> {
  const { runner, mechanism, source, config } = inquiry;
  const { seed, sample } = config;
  const plugins = { agents: [], mechanisms: [mechanism] };
  const plans: (Plan | null)[] = [];
  await runner.run(
    {
      kind: planKind,
      title: 'Sizing the search',
      setup: { source, seed, sample, mayFork },
      count: 1,
      ...plugins,
    },
    (plan) => plans.push(plan),
  );
  const [plan] = plans;
  if (!plan) return undefined;

  const markets = isSearch(source) ? source.config.markets : 1;
  const traders = Math.min(plan.sample, sizeOf(source));
  const parts = isSearch(source) ? 1 : Math.max(FEWEST_PARTS, Math.ceil(traders / TRADERS_PER_PART));
  const setup = { ...plan, source, seed, markets, marketsPerTrial: MARKETS_PER_TRIAL, parts };
  const count = Math.ceil(markets / MARKETS_PER_TRIAL) * parts;
  const tally = emptyTally();
  let sound = true;
  await runner.run(
    { kind: searchKind, title: 'Searching with hindsight', setup, count, ...plugins },
    (part) => {
      if (part) addTally(tally, part);
      else sound = false;
    },
  );
  return sound ? { plan, tally } : undefined;
}

/** Could anybody have gained, with hindsight? */
export async function askHindsight(inquiry: Inquiry): Promise<Hindsight> {
  const { runner, mechanism, source, config } = inquiry;
  const first = await search(inquiry, true);
  // Without forks, a disagreement is thrown as the mechanism's fault.
  const searched = first ?? (await search(inquiry, false));
  const { plan, tally } = searched as Searched;

  const findings = worthShrinking(tally.findings, config.examples);
  const examples: AuditExample[] = [];
  if (findings.length > 0) {
    await runner.run(
      {
        kind: exampleKind,
        title: 'Shrinking the findings',
        setup: { source, seed: config.seed, findings },
        count: findings.length,
        agents: [],
        mechanisms: [mechanism],
      },
      (example) => examples.push(example),
    );
  }
  return {
    traders: tally.traders,
    reports: tally.reports,
    profitable: tally.profitable,
    maxGain: tally.findings[0]?.gain ?? 0,
    population: tally.population,
    trades: tally.trades,
    amongFirst: plan.amongFirst,
    cutShort: tally.cutShort,
    replay: !first ? 'faulty-fork' : plan.forks ? 'forked' : 'unforkable',
    findings: tally.findings.slice(0, MOST_FINDINGS),
    examples: worthTelling(examples, config.examples),
  };
}
