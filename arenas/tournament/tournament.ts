import { z } from 'zod';
import { InputError } from '../../engine/index.js';
import { describeAll, type Host } from '../core/host.js';
import { type Finished, defineArena } from '../arena.js';
import { resolveMarket } from '../core/markets/resolve.js';
import { holdersField, type MarketSource } from '../core/markets/source.js';
import type { Notice } from '../core/notice.js';
import { EARLIER_TRIALS, observe, playNotices } from '../report/notices/play-notices.js';
import { agentChoiceSchema, type MechanismChoice, type AgentChoice } from '../core/plugins/choice.js';
import { inLabelOrder, withLatency } from '../core/plugins/label-order.js';
import { namer } from '../report/plugin-names.js';
import type { PluginHandle } from '../core/plugins/handle.js';
import { flag, once, optionTable, toggle, type Validated } from '../core/option-table.js';
import { admitEntrants, withIds } from './entrants.js';
import { groupsFor } from './evolution.js';
import { rankingNotices } from './ranking-notices.js';
import type { TournamentConfig, TournamentResult } from './result.js';
import { summarizeTournament } from './summary.js';
import { playEntrants, type PlayedEntrants } from './play-entrants.js';
import {
  specOf,
  mechanismsOption,
  agentsSchema,
  agentsOption,
  latencyOption,
} from '../core/plugins/options.js';
import { marketOptions, type MarketOptions } from '../core/markets/options.js';
import { outputOptions, type OutputOptions } from '../core/output.js';
import { executionOptions, trialsSchema, type ExecutionOptions } from '../core/trials/execution.js';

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

const SOLO_FIELD = 'truthful';
const SOLO_SHARE = 0.1;

const tournamentOptions = optionTable<TournamentOptions, TournamentResult>()({
  mechanisms: mechanismsOption,
  agents: {
    ...agentsOption,
    schema: agentsSchema.default(['truthful', 'shade', 'overbid', 'delay', 'early-exit', 'last-minute']),
    help: 'an entrant or a folder of them',
  },
  trials: flag('--trials <n>', 'markets to play; each entrant plays each trader once', {
    schema: trialsSchema.default(20),
  }),
  solo: toggle('--solo', "play each entrant alone among a field, so that none can affect another's score"),
  field: flag('--field <plugin>', 'for --solo: the agent of the other traders', {
    schema: agentChoiceSchema.optional(),
    shownDefault: SOLO_FIELD,
    parse: once,
    read: ({ config }) => (config.field ? specOf(config.field) : undefined),
  }),
  share: flag('--share <x>', "for --solo: an entrant's share of the traders", {
    schema: z.number().gt(0).lt(1).optional(),
    shownDefault: SOLO_SHARE,
  }),
  headToHead: toggle('--head-to-head', 'also play every pair of entrants alone'),
  evolve: toggle('--evolve', 'also ask which strategies take over if they spread by success'),
  groups: flag('--groups <n>', 'groups of traders in each mix of --evolve', {
    schema: z.int().min(2).max(50).optional(),
    shownDefault: 'up to 6',
  }),
  latency: latencyOption,
  ...marketOptions,
  ...executionOptions,
  ...outputOptions,
});

type Options = Validated<typeof tournamentOptions>;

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
  const field = solo ? await runner.describe('agent', options.field ?? SOLO_FIELD) : undefined;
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

export const tournamentArena = defineArena({
  command: 'tournament',
  description: 'rank agents under one or more mechanisms',
  options: tournamentOptions,
  play: playTournament,
  failed: ({ disqualified }) => disqualified.length > 0,
});
