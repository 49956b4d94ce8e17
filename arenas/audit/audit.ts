import { z } from 'zod';
import { describeAll, type Host } from '../core/host.js';
import { type Finished, defineArena } from '../arena.js';
import { holdersField } from '../core/markets/source.js';
import { inLabelOrder } from '../core/plugins/label-order.js';
import {
  callback,
  flag,
  inGroup,
  optionTable,
  toggle,
  wordsOf,
  type Validated,
} from '../core/option-table.js';
import { askAverage } from './average/average.js';
import { MISREPORTERS } from './average/verdict.js';
import { affordableTrials, costWarning } from './cost.js';
import { checkSpared, saveExamples } from './examples/example-files.js';
import { exampleReplays } from './examples/example-replays.js';
import { askHindsight, planSearches } from './hindsight/hindsight.js';
import { isSearch, resolveSource } from './markets.js';
import { averageNotices, searchNotices, trialNotices } from './notices.js';
import type { AuditResult, WiderLie } from './result.js';
import { askSelfTrades } from './self-trades.js';
import { summarizeAudit } from './summary/summary.js';
import { LIMITS } from '../../engine/index.js';
import { mechanismOption, agentsSchema, agentsOption } from '../core/plugins/options.js';
import type { AgentChoice, MechanismChoice } from '../core/plugins/choice.js';
import { marketOptions, type MarketOptions } from '../core/markets/options.js';
import { outputOptions, type OutputOptions } from '../core/output.js';
import { executionOptions, trialsSchema, type ExecutionOptions } from '../core/trials/execution.js';
import { MOST_FINDINGS } from './hindsight/findings.js';

/** What {@link audit} takes. */
export interface AuditOptions extends MarketOptions, ExecutionOptions, OutputOptions {
  /** The default is `chain-mcafee`. */
  readonly mechanism?: MechanismChoice;
  /** The strategies to compare with the truth, or folders of them. The default is every built-in misreporter. */
  readonly agents?: readonly AgentChoice[];
  /** How many markets the average is taken over. The default is 40, or fewer with long stays; in a search, up to 200. */
  readonly trials?: number;
  /** The share of the traders who deviate at once, and at least one does. The default is 0.02. */
  readonly share?: number;
  /** Replays each deviator's order by itself among truthful others, so that deviators cannot affect each other. */
  readonly alone?: boolean;
  /** How many traders to search with hindsight. The default is all of a small market, and up to 500. */
  readonly sample?: number;
  /** Audits this many small random markets, and a few larger ones, in place of one market. */
  readonly search?: number;
  /** How many findings of each search to shrink into examples. The default is 3. */
  readonly examples?: number;
  /** Also search, with hindsight, for these lies of more than one order. The default is none. */
  readonly also?: readonly WiderLie[];
  /** Called at the start of a long audit, with a few sentences on what it will cost and what shortens it. */
  readonly onLongAudit?: (message: string) => void;
}

const WIDER_LIES = ['shill', 'pair'] as const;
const TRIALS = 40;
const SEARCH_TRIALS = 200;

const auditOptions = optionTable<AuditOptions, AuditResult>()({
  mechanism: mechanismOption,
  search: flag('--search <n>', 'audit this many small random markets, and a few larger ones', {
    schema: trialsSchema.optional(),
    read: ({ config: { market } }) => (market.source === 'search' ? market.markets : undefined),
  }),
  ...inGroup('Does a strategy pay on average?', {
    agents: {
      ...agentsOption,
      schema: agentsSchema.default(MISREPORTERS),
      help: 'a strategy or a folder of them',
    },
    trials: flag('--trials <n>', 'markets to average over', {
      schema: trialsSchema.optional(),
      shownDefault: `${TRIALS}; up to ${SEARCH_TRIALS} of a search`,
      read: ({ config, notices }: AuditResult) =>
        notices?.some(({ code }) => code === 'fewer-trials') ? undefined : config.trials,
    }),
    share: flag('--share <x>', 'share of the traders who deviate at once', {
      schema: z.number().gt(0).max(1).default(0.02),
    }),
    alone: toggle('--alone', "replay each deviator's order by itself among truthful others"),
  }),
  ...inGroup('Could anybody have gained, with hindsight?', {
    sample: flag('--sample <n>', 'traders to search', {
      schema: z.int().min(1).max(LIMITS.traders).optional(),
      shownDefault: 'all of a small market, and up to 500',
    }),
    also: flag('--also <lie>', 'shill (an order under a second id) or pair (collusion)', {
      schema: z.array(z.enum(WIDER_LIES)).default([]),
      parse: wordsOf(WIDER_LIES),
    }),
    examples: flag('--examples <n>', 'findings to simplify and show as examples', {
      schema: z.int().min(0).max(MOST_FINDINGS).default(3),
    }),
  }),
  onLongAudit: callback<AuditOptions['onLongAudit']>(),
  ...marketOptions,
  ...executionOptions,
  ...outputOptions,
});

type Options = Validated<typeof auditOptions>;

async function playAudit(host: Host, options: Options): Promise<Finished<AuditResult>> {
  const { source, runner, notices: ofMarket } = await resolveSource(host, options);
  const { seed, share, search, out } = options;
  const also = WIDER_LIES.filter((lie) => options.also.includes(lie));
  if (out !== undefined && typeof options.traders === 'string') checkSpared(host.files, options.traders, out);

  const mechanism = await runner.describe('mechanism', options.mechanism);
  const agents = inLabelOrder(await describeAll(host, 'agent', options.agents));
  const asked = {
    mechanism: mechanism.config,
    agents: agents.map((agent) => agent.config),
    market: source.config,
    seed,
    trials: options.trials ?? (search === undefined ? TRIALS : Math.min(search, SEARCH_TRIALS)),
    share,
    sample: options.sample ?? null,
    examples: options.examples,
    ...(also.length > 0 && { also }),
    ...(options.alone && { alone: true }),
  };
  host.trials.begin(asked);
  const plan = await planSearches({ runner, mechanism, source, config: asked });
  const config = { ...asked, trials: options.trials ?? affordableTrials(asked, plan) };
  const warning = costWarning(config, plan);
  if (warning) options.onLongAudit?.(warning);

  const context = { runner, mechanism, source, config };
  const { average, notices: onAgents } = await askAverage(context, agents);
  const searches = await askHindsight(context, plan);
  const notices = [
    ...ofMarket,
    ...(await askSelfTrades(context)),
    ...onAgents,
    ...averageNotices(average, config),
    ...searchNotices(searches),
    ...trialNotices(config.trials, asked.trials),
  ];
  const result = {
    ...host.header('audit', notices),
    config,
    ...(!isSearch(source) && holdersField(source)),
    average,
    ...searches,
  };

  if (out !== undefined) await saveExamples(host.files, result, { out, mechanism: options.mechanism });
  const replays = host.records ? exampleReplays(result, mechanism.traits) : undefined;
  return { result, replays, summarize: () => summarizeAudit(result, options) };
}

export const auditArena = defineArena({
  command: 'audit',
  description: 'find out whether lying about value or timing pays',
  options: auditOptions,
  play: playAudit,
});
