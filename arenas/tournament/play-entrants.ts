import { PluginError } from '../../engine/index.js';
import { trialSeed } from '../../engine/internal.js';
import type { MarketSource } from '../core/markets/source.js';
import type { PluginHandle } from '../core/plugins/handle.js';
import { inLabelOrder } from '../core/plugins/label-order.js';
import type { TrialRunner } from '../core/trials/trial.js';
import { summed, type AgentEvidence } from '../report/notices/evidence.js';
import type { Cell } from '../report/summary.js';
import { disqualification, type Disqualification, type Entrant } from './entrants.js';
import { evolveField } from './evolution.js';
import { playHeadToHead } from './head-to-head.js';
import { latenciesOf, lineupTrial, type PlayLineups } from './lineup-trial.js';
import type { FieldResult, Performance } from './performance.js';
import type { MechanismResult, TournamentConfig } from './result.js';
import { soloTrial } from './solo-trial.js';
import { Scoreboard } from './standings.js';

/** All that is needed to play under one mechanism of a tournament. */
interface TournamentContext {
  readonly runner: TrialRunner;
  readonly source: MarketSource;
  readonly config: TournamentConfig;
  readonly mechanism: PluginHandle;
  /** Set only with `solo`. */
  readonly field: PluginHandle | undefined;
  /** Each trial's scores take memory, so they are kept only for a report. */
  readonly keepsTrials: boolean;
}

/** How the entrants did under one mechanism, with what only notices and the report need. */
export interface PlayedEntrants {
  readonly result: MechanismResult;
  /** Those that did not break. */
  readonly entrants: readonly Entrant[];
  readonly scoreboard: Scoreboard;
  /** With `solo`, what the field's agent did when no entrant was there. */
  readonly fieldEvidence?: AgentEvidence;
  /** In the order of TRIAL_COLUMNS. */
  readonly trialRows: readonly Cell[][];
  /** By the entrant's id. */
  readonly disqualified: ReadonlyMap<string, Disqualification>;
}

export const TRIAL_COLUMNS = [
  'mechanism',
  'trial',
  'seed',
  'agent',
  'file',
  'score',
  'as buyer',
  'as seller',
];

/**
 * Plays each entrant alone among the field. A stand-in for the field takes the same traders last, which shows
 * how the market does without any entrant.
 *
 * @param fold - Takes each trial: the entrants' performances, and the stand-in's market.
 */
async function playSolo(
  { runner, source, mechanism, config: { seed, share, trials } }: TournamentContext,
  field: PluginHandle,
  entrants: readonly Entrant[],
  fold: (result: FieldResult) => void,
): Promise<{ harms: (number | null)[]; fieldEvidence?: AgentEvidence }> {
  const players = entrants.length + 1;
  const fieldAs = (role: string): PluginHandle => ({
    ...field,
    config: { ...field.config, label: `${field.config.label} (${role})` },
  });
  const batch = {
    kind: soloTrial,
    title: `${mechanism.config.label}, each entrant alone`,
    setup: { source, seed, share: share!, players, ...latenciesOf(entrants) },
    count: trials * players,
    plugins: [...entrants, fieldAs('stand-in'), fieldAs('field'), mechanism],
  };
  const fieldUtilities = new Array<number>(players).fill(0);
  let performances: Performance[] = [];
  let fieldEvidence: AgentEvidence | undefined;
  await runner.run(batch, ({ fieldUtility, ...result }, index) => {
    fieldUtilities[index % players] += fieldUtility ?? 0;
    if (performances.length < entrants.length) return void performances.push(result.performances[0]);
    fieldEvidence = summed(fieldEvidence, result.performances[0].evidence!);
    fold({ ...result, performances });
    performances = [];
  });
  const undisturbed = fieldUtilities[entrants.length];
  const harms = entrants.map((_, at) => (undisturbed > 0 ? 1 - fieldUtilities[at] / undisturbed : null));
  return { harms, fieldEvidence };
}

async function playStages(
  context: TournamentContext,
  entrants: readonly Entrant[],
): Promise<Omit<PlayedEntrants, 'disqualified'>> {
  const { runner, source, mechanism, field, config } = context;
  const { seed, trials, groups } = config;
  const { label } = mechanism.config;
  const play: PlayLineups = async (stage, lineups, fold) => {
    if (lineups.length === 0) return;
    const batch = {
      kind: lineupTrial,
      title: `${label}, ${stage}`,
      setup: { source, seed, lineups, ...latenciesOf(entrants) },
      count: trials * lineups.length,
      plugins: [...entrants, mechanism],
    };
    await runner.run(batch, (result, index) => fold(result, index % lineups.length));
  };

  const scoreboard = new Scoreboard(entrants);
  const trialRows: Cell[][] = [];
  function score(result: FieldResult): void {
    scoreboard.add(result);
    if (!context.keepsTrials) return;
    const trial = trialRows.length / entrants.length;
    for (const { entrant, score, asBuyer = null } of result.performances) {
      const { label: agent, file } = entrants[entrant].config;
      const asSeller = score === null || asBuyer === null ? null : score - asBuyer;
      trialRows.push([label, trial + 1, trialSeed(seed, trial), agent, file, score, asBuyer, asSeller]);
    }
  }
  const isEmpty = entrants.length === 0;
  const solo = field && !isEmpty ? await playSolo(context, field, entrants, score) : undefined;
  if (!field && !isEmpty) await play('standings', [[...entrants.keys()]], score);

  const labels = entrants.map((entrant) => entrant.config.label);
  const result = {
    mechanism: label,
    ...scoreboard.ranking(solo?.harms),
    headToHead: config.headToHead ? await playHeadToHead(labels, play) : null,
    evolution: config.evolve ? await evolveField(labels, { seed, groups: groups ?? undefined }, play) : null,
  };
  return { result, entrants, scoreboard, fieldEvidence: solo?.fieldEvidence, trialRows };
}

/** Plays under one mechanism, and starts again whenever an entrant breaks. It is disqualified under this one only. */
export async function playEntrants(
  context: TournamentContext,
  entered: readonly Entrant[],
): Promise<PlayedEntrants> {
  const disqualified = new Map<string, Disqualification>();
  for (;;) {
    const entrants = inLabelOrder(entered.filter(({ id }) => !disqualified.has(id)));
    try {
      return { ...(await playStages(context, entrants)), disqualified };
    } catch (error) {
      if (!(error instanceof PluginError) || error.plugin.role !== 'agent') throw error;
      const culprit = entrants.find(({ config }) => config.label === error.plugin.label);
      if (!culprit) throw error;
      const { label: agent, file } = culprit.config;
      disqualified.set(
        culprit.id,
        disqualification({ agent, file, mechanism: context.mechanism.config.label }, error),
      );
    }
  }
}
