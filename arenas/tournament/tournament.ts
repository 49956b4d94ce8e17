import { z } from 'zod';
import { InputError, PluginError } from '../../engine/errors.js';
import { validate } from '../../engine/validate.js';
import {
  marketOptionsShape,
  resolveMarket,
  type MarketConfig,
  type MarketOptions,
  type MarketSource,
} from '../market-source.js';
import {
  agentChoiceSchema,
  mechanismChoiceSchema,
  type AgentChoice,
  type MechanismChoice,
  type PluginConfig,
} from '../plugins/choice.js';
import { inLabelOrder } from '../plugins/label-order.js';
import { outputOptionsShape, saveIfAsked, type OutputOptions, type ResultHeader } from '../report/output.js';
import { describeMechanisms } from '../trials/describe.js';
import { executionOptionsShape, trialsSchema, type ExecutionOptions } from '../trials/execution.js';
import type { PluginHandle, TrialRunner } from '../trials/trial.js';
import { withTrials } from '../trials/with-trials.js';
import { admitEntrants, disqualification, type Disqualification, type Entrant } from './entrants.js';
import { evolveField, groupsFor, type Evolution } from './evolution.js';
import { playHeadToHead, type HeadToHead } from './head-to-head.js';
import { trialKind, type PlayLineups } from './lineup-trial.js';
import { rankField, type Ranking } from './standings.js';
import { summarizeTournament } from './summary.js';

/** What {@link tournament} takes. */
export interface TournamentOptions extends MarketOptions, ExecutionOptions, OutputOptions {
  /** Each gets the same markets, deals and lotteries. The default is `chain-mcafee`. */
  readonly mechanisms?: readonly MechanismChoice[];
  /** The entrants, or folders of them. The default is `truthful` and five misreporters. */
  readonly agents?: readonly AgentChoice[];
  /** The default is 20. */
  readonly trials?: number;
  /** Also play every pair of entrants alone. */
  readonly headToHead?: boolean;
  /** Also play mixes of the entrants, and follow the replicator dynamics. */
  readonly evolve?: boolean;
  /** For `evolve`: into how many groups the traders are split. The default is 6, or fewer in a large field. */
  readonly groups?: number;
}

/** Everything that decided a {@link TournamentResult}. */
export interface TournamentConfig {
  /** The mechanisms, by label. */
  readonly mechanisms: readonly PluginConfig[];
  /** The entrants that loaded, by label. */
  readonly agents: readonly PluginConfig[];
  /** The traders. */
  readonly market: MarketConfig;
  /** The seed. */
  readonly seed: number;
  /** The number of trials. */
  readonly trials: number;
  /** Whether pairs were played alone. */
  readonly headToHead: boolean;
  /** Whether mixes were played. */
  readonly evolve: boolean;
  /** The number of groups, if it was given. */
  readonly groups: number | null;
}

/** How the entrants did under one mechanism. */
export interface MechanismResult extends Ranking {
  /** The mechanism's label. */
  readonly mechanism: string;
  /** `null` unless it was asked for. */
  readonly headToHead: HeadToHead | null;
  /** `null` unless it was asked for. */
  readonly evolution: Evolution | null;
}

/** How a tournament went. */
export interface TournamentResult extends ResultHeader<'tournament'> {
  /** What was run. */
  readonly config: TournamentConfig;
  /** One for each mechanism, by label. */
  readonly results: readonly MechanismResult[];
  /** The entrants that broke. */
  readonly disqualified: readonly Disqualification[];
}

const optionsSchema = z.object({
  mechanisms: z.array(mechanismChoiceSchema).min(1, 'give at least one mechanism').default(['chain-mcafee']),
  agents: z
    .array(agentChoiceSchema)
    .min(1, 'give at least one agent')
    .default(['truthful', 'shade', 'overbid', 'delay', 'early-exit', 'last-minute']),
  trials: trialsSchema.default(20),
  headToHead: z.boolean().default(false),
  evolve: z.boolean().default(false),
  groups: z.int().min(2).max(50).optional(),
  ...marketOptionsShape,
  ...executionOptionsShape,
  ...outputOptionsShape,
});

interface Venue {
  readonly runner: TrialRunner;
  readonly source: MarketSource;
  readonly mechanism: PluginHandle<MechanismChoice>;
  readonly options: z.output<typeof optionsSchema>;
}

async function playField(venue: Venue, entrants: readonly Entrant[]): Promise<MechanismResult> {
  const { runner, source, mechanism, options } = venue;
  const play: PlayLineups = async (stage, lineups, fold) => {
    if (lineups.length === 0) return;
    const batch = {
      kind: trialKind,
      title: `${mechanism.config.label}, ${stage}`,
      setup: { source, seed: options.seed, lineups },
      count: options.trials * lineups.length,
      agents: entrants,
      mechanisms: [mechanism],
    };
    await runner.run(batch, (result, index) => fold(result, index % lineups.length));
  };
  const labels = entrants.map(({ config }) => config.label);
  return {
    mechanism: mechanism.config.label,
    ...(await rankField(entrants, play)),
    headToHead: options.headToHead ? await playHeadToHead(labels, play) : null,
    evolution: options.evolve ? await evolveField(labels, options, play) : null,
  };
}

/** Starts afresh whenever an entrant breaks. It is out under this mechanism only, so no other's numbers change. */
async function playUntilNobodyBreaks(
  venue: Venue,
  field: readonly Entrant[],
  disqualified: Disqualification[],
): Promise<MechanismResult> {
  const entrants = inLabelOrder(field);
  try {
    return await playField(venue, entrants);
  } catch (error) {
    if (!(error instanceof PluginError) || error.plugin.role !== 'agent') throw error;
    const culprit = entrants.find(({ config }) => config.label === error.plugin.label);
    if (!culprit) throw error;
    const { label, file } = culprit.config;
    const out = field.findIndex(({ choice }) => choice === culprit.choice);
    disqualified.push(
      disqualification({ agent: label, file, mechanism: venue.mechanism.config.label }, error),
    );
    return playUntilNobodyBreaks(venue, field.toSpliced(out, 1), disqualified);
  }
}

/** Ranks agents under one or more mechanisms. An agent that breaks is disqualified; a mechanism that does, throws. */
export async function tournament(given: TournamentOptions = {}): Promise<TournamentResult> {
  const options = validate(optionsSchema, given);
  const { seed, trials, headToHead, evolve, groups } = options;
  if (groups !== undefined && !evolve)
    throw new InputError('groups is for evolve. Add that, or leave it out.');
  const source = await resolveMarket(options);

  const result = await withTrials(options, async (runner, begin): Promise<TournamentResult> => {
    const mechanisms = inLabelOrder(await describeMechanisms(runner, options.mechanisms));
    const { entrants, unloadable: disqualified } = await admitEntrants(runner, options.agents);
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
    };
    await begin({ command: 'tournament', ...config });

    const results = [];
    for (const mechanism of mechanisms) {
      results.push(
        await playUntilNobodyBreaks({ runner, source, mechanism, options }, entrants, disqualified),
      );
    }
    return { format: 1, command: 'tournament', notices: [], config, results, disqualified };
  });
  await saveIfAsked(options, result, () => summarizeTournament(result));
  return result;
}
