import { PluginError } from '../../engine/index.js';
import { trialSeed } from '../../engine/internal.js';
import type { MarketSource } from '../core/markets/source.js';
import type { AgentEvidence } from '../report/notices/evidence.js';
import type { MechanismChoice } from '../core/plugins/choice.js';
import { inLabelOrder } from '../core/plugins/label-order.js';
import type { Cell } from '../report/summary.js';
import type { PluginHandle, TrialRunner } from '../core/trials/trial.js';
import { disqualification, type Disqualification, type Entrant } from './entrants.js';
import { evolveField } from './evolution.js';
import { playHeadToHead } from './head-to-head.js';
import { latenciesOf } from './latencies.js';
import { lineupTrial, type PlayLineups } from './lineup-trial.js';
import type { FieldResult } from './performance.js';
import type { MechanismResult, TournamentConfig } from './result.js';
import { playSolo } from './solo.js';
import { Scoreboard } from './standings.js';

/** One mechanism of a tournament, and all that is needed to play under it. */
interface Venue {
  readonly runner: TrialRunner;
  readonly source: MarketSource;
  readonly config: TournamentConfig;
  readonly mechanism: PluginHandle<MechanismChoice>;
  /** Set only with `solo`. */
  readonly field: Entrant | undefined;
  /** Each trial's scores take memory, so they are kept only for a report. */
  readonly keepsTrials: boolean;
}

export interface PlayedVenue {
  readonly result: MechanismResult;
  /** Those that did not break. */
  readonly entrants: readonly Entrant[];
  readonly scoreboard: Scoreboard;
  readonly fieldEvidence: AgentEvidence | undefined;
  /** In the order of TRIAL_COLUMNS. */
  readonly trialRows: readonly Cell[][];
  readonly disqualified: readonly Disqualification[];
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

async function playEntrants(venue: Venue, entrants: readonly Entrant[]): Promise<PlayedVenue> {
  const { runner, source, mechanism, field, config } = venue;
  const { seed, trials, share, groups } = config;
  const { label } = mechanism.config;
  const play: PlayLineups = async (stage, lineups, fold) => {
    if (lineups.length === 0) return;
    const batch = {
      kind: lineupTrial,
      title: `${label}, ${stage}`,
      setup: { source, seed, lineups, ...latenciesOf(entrants) },
      count: trials * lineups.length,
      agents: entrants,
      mechanisms: [mechanism],
    };
    await runner.run(batch, (result, index) => fold(result, index % lineups.length));
  };

  const scoreboard = new Scoreboard(entrants);
  const trialRows: Cell[][] = [];
  function score(result: FieldResult): void {
    scoreboard.add(result);
    if (!venue.keepsTrials) return;
    const trial = trialRows.length / entrants.length;
    for (const { entrant, score, asBuyer = null } of result.performances) {
      const { label: agent, file } = entrants[entrant].config;
      const asSeller = score === null || asBuyer === null ? null : score - asBuyer;
      trialRows.push([label, trial + 1, trialSeed(seed, trial), agent, file, score, asBuyer, asSeller]);
    }
  }
  const solo =
    field && share !== null
      ? await playSolo({ ...venue, field, share, seed, trials }, entrants, score)
      : undefined;
  if (!solo) await play('standings', entrants.length > 0 ? [[...entrants.keys()]] : [], score);

  const labels = entrants.map((entrant) => entrant.config.label);
  const result = {
    mechanism: label,
    ...scoreboard.ranking(solo?.harms),
    headToHead: config.headToHead ? await playHeadToHead(labels, play) : null,
    evolution: config.evolve ? await evolveField(labels, { seed, groups: groups ?? undefined }, play) : null,
  };
  return { result, entrants, scoreboard, fieldEvidence: solo?.fieldEvidence, trialRows, disqualified: [] };
}

/** Starts again whenever an entrant breaks. It is disqualified under this mechanism only. */
export async function playVenue(venue: Venue, entered: readonly Entrant[]): Promise<PlayedVenue> {
  const entrants = inLabelOrder(entered);
  try {
    return await playEntrants(venue, entrants);
  } catch (error) {
    if (!(error instanceof PluginError) || error.plugin.role !== 'agent') throw error;
    const culprit = entrants.find(({ config }) => config.label === error.plugin.label);
    if (!culprit) throw error;
    const { label, file } = culprit.config;
    const out = disqualification({ agent: label, file, mechanism: venue.mechanism.config.label }, error);
    const rest = await playVenue(
      venue,
      entered.toSpliced(
        entered.findIndex(
          ({ choice, config }) => choice === culprit.choice && config.latency === culprit.config.latency,
        ),
        1,
      ),
    );
    return { ...rest, disqualified: [out, ...rest.disqualified] };
  }
}
