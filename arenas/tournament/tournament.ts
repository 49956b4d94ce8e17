import { z } from 'zod';
import { InputError } from '../../engine/index.js';
import { describeAll, type Host } from '../core/host.js';
import type { Arena, Finished } from '../arena.js';
import { marketOptionsShape, type MarketOptions } from '../core/markets/options.js';
import { resolveMarket } from '../core/markets/resolve.js';
import { holdersField, type MarketSource } from '../core/markets/source.js';
import type { Notice } from '../core/notice.js';
import { EARLIER_TRIALS, observe, playNotices } from '../report/notices/play-notices.js';
import {
  agentChoiceSchema,
  mechanismChoiceSchema,
  type AgentChoice,
  type MechanismChoice,
} from '../core/plugins/choice.js';
import { inLabelOrder, latencySchema, withLatency } from '../core/plugins/label-order.js';
import { namer } from '../report/plugin-names.js';
import { outputOptionsShape, type OutputOptions } from '../core/output.js';
import { executionOptionsShape, trialsSchema, type ExecutionOptions } from '../core/trials/execution.js';
import type { PluginHandle } from '../core/plugins/handle.js';
import { admitEntrants, withIds } from './entrants.js';
import { groupsFor } from './evolution.js';
import { rankingNotices } from './ranking-notices.js';
import type { TournamentConfig, TournamentResult } from './result.js';
import { summarizeTournament } from './summary.js';
import { playEntrants, type PlayedEntrants } from './play-entrants.js';

/** What {@link tournament} takes. */
export interface TournamentOptions extends MarketOptions, ExecutionOptions, OutputOptions {
  /** Each gets the same markets, deals and lotteries. The default is `chain-mcafee`. */
  readonly mechanisms?: readonly MechanismChoice[];
  /** The entrants, or folders of them. The default is `truthful` and five misreporters. */
  readonly agents?: readonly AgentChoice[];
  /** How many periods late an agent's orders reach the market, by its label. A second copy is `zic#2`. */
  readonly latency?: Readonly<Record<string, number>>;
  /** The default is 20. */
  readonly trials?: number;
  /** Plays each entrant alone among the field, on the same traders, so that none can move another's score. */
  readonly solo?: boolean;
  /** For `solo`: the agent of all the other traders. The default is `truthful`. */
  readonly field?: AgentChoice;
  /** For `solo`: an entrant's share of the traders, and it gets at least one. The default is 0.1. */
  readonly share?: number;
  /** Also play every pair of entrants alone. */
  readonly headToHead?: boolean;
  /** Also play mixes of the entrants, and follow the replicator dynamics. */
  readonly evolve?: boolean;
  /** For `evolve`: into how many groups the traders are split. The default is 6, or fewer in a large field. */
  readonly groups?: number;
}

const optionsSchema = z.object({
  mechanisms: z.array(mechanismChoiceSchema).min(1, 'give at least one mechanism').default(['chain-mcafee']),
  agents: z
    .array(agentChoiceSchema)
    .min(1, 'give at least one agent')
    .default(['truthful', 'shade', 'overbid', 'delay', 'early-exit', 'last-minute']),
  trials: trialsSchema.default(20),
  solo: z.boolean().default(false),
  field: agentChoiceSchema.optional(),
  share: z.number().gt(0).lt(1).optional(),
  headToHead: z.boolean().default(false),
  evolve: z.boolean().default(false),
  groups: z.int().min(2).max(50).optional(),
  latency: latencySchema,
  ...marketOptionsShape,
  ...executionOptionsShape,
  ...outputOptionsShape,
});

type Options = z.output<typeof optionsSchema>;

const SOLO_SHARE = 0.1;
/** Options that mean nothing without another. */
const DEPENDENT = { groups: 'evolve', field: 'solo', share: 'solo' } as const;

function noticesOf(
  played: readonly PlayedEntrants[],
  mechanisms: readonly PluginHandle<MechanismChoice>[],
  source: MarketSource,
  config: TournamentConfig,
  field: PluginHandle | undefined,
): Notice[] {
  const nameOf = namer(config.mechanisms);
  const ranked = played.map(({ result, entrants, scoreboard }, at) => {
    const place = {
      mechanism: nameOf(result.mechanism),
      traits: mechanisms[at].traits,
      patience: source.config.patience,
    };
    return {
      ranking: result,
      play: observe(place, entrants, scoreboard.evidence),
      labels: entrants.map((entrant) => entrant.config.label),
      distinctMarkets: source.traders ? 1 : result.scoredTrials,
      solo: config.solo,
    };
  });
  const plays = ranked.map(({ play }, at) => {
    if (!field) return play;
    const own = {
      name: `The field's agent, ${field.config.label},`,
      traits: field.traits,
      evidence: played[at].fieldEvidence,
    };
    return { ...play, agents: [...play.agents, own] };
  });
  return [
    ...playNotices(plays, source, !config.solo && config.agents.length > 1),
    ...ranked.flatMap(rankingNotices),
    ...(played.every(({ scoreboard }) => scoreboard.complete) ? [] : [EARLIER_TRIALS]),
  ];
}

async function playTournament(host: Host, options: Options): Promise<Finished<TournamentResult>> {
  const { seed, trials, headToHead, evolve, groups, solo } = options;
  for (const [name, needed] of Object.entries(DEPENDENT)) {
    if (options[name as keyof typeof DEPENDENT] === undefined || options[needed]) continue;
    throw new InputError(`${name} is for ${needed}. Add that, or leave it out.`);
  }
  const { source, runner, notices } = await resolveMarket(host, options);
  const played: PlayedEntrants[] = [];

  const mechanisms = inLabelOrder(await describeAll(host, 'mechanism', options.mechanisms));
  const field = solo ? await runner.describe('agent', options.field ?? 'truthful') : undefined;
  const { entrants: admitted, unloadable } = await admitEntrants(host, options.agents);
  const entrants = withIds(withLatency(admitted, options.latency));
  if (evolve) groupsFor(entrants.length, groups);
  const config = {
    mechanisms: mechanisms.map((mechanism) => mechanism.config),
    agents: inLabelOrder(entrants).map((entrant) => entrant.config),
    market: source.config,
    seed,
    trials,
    headToHead,
    evolve,
    groups: groups ?? null,
    solo,
    field: field?.config ?? null,
    share: solo ? (options.share ?? SOLO_SHARE) : null,
  };
  host.trials.begin({ command: 'tournament', ...config });

  const keepsTrials = options.out !== undefined;
  for (const mechanism of mechanisms) {
    played.push(await playEntrants({ runner, source, config, mechanism, field, keepsTrials }, entrants));
  }
  const result = {
    ...host.header(
      'tournament',
      [...notices, ...noticesOf(played, mechanisms, source, config, field)],
      unloadable.length > 0 ? ['agents'] : [],
    ),
    config,
    ...(solo && holdersField(source)),
    results: played.map(({ result }) => result),
    disqualified: [...unloadable, ...played.flatMap(({ disqualified }) => [...disqualified.values()])],
  };
  return { result, summarize: () => summarizeTournament(result, played) };
}

export const tournamentArena: Arena<Options, TournamentResult> = {
  command: 'tournament',
  schema: optionsSchema,
  play: playTournament,
};
