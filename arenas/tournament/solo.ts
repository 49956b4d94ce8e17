import type { MarketSource } from '../core/markets/source.js';
import { summed, type AgentEvidence } from '../report/notices/evidence.js';
import type { MechanismChoice } from '../core/plugins/choice.js';
import type { PluginHandle, TrialRunner } from '../core/trials/trial.js';
import type { Entrant } from './entrants.js';
import { latenciesOf } from './latencies.js';
import type { FieldResult, Performance } from './performance.js';
import { soloTrial } from './solo-trial.js';

/** Where entrants play alone. */
interface SoloVenue {
  readonly runner: TrialRunner;
  readonly source: MarketSource;
  readonly mechanism: PluginHandle<MechanismChoice>;
  readonly field: Entrant;
  readonly share: number;
  readonly seed: number;
  readonly trials: number;
}

interface SoloFindings {
  /** By entrant. */
  readonly harms: readonly (number | null)[];
  /** What the field's agent did, with no entrant there. */
  readonly fieldEvidence: AgentEvidence | undefined;
}

const relabelled = (agent: Entrant, role: string): Entrant => ({
  ...agent,
  config: { ...agent.config, label: `${agent.config.label} (${role})` },
});

/**
 * Plays each entrant alone among the field. A stand-in for the field takes the same traders last, which shows
 * how the market does without any entrant.
 *
 * @param fold - Takes each trial: the entrants' performances, and the stand-in's market.
 */
export async function playSolo(
  { runner, source, mechanism, field, share, seed, trials }: SoloVenue,
  entrants: readonly Entrant[],
  fold: (result: FieldResult) => void,
): Promise<SoloFindings> {
  if (entrants.length === 0) return { harms: [], fieldEvidence: undefined };
  const players = entrants.length + 1;
  const batch = {
    kind: soloTrial,
    title: `${mechanism.config.label}, each entrant alone`,
    setup: { source, seed, share, players, ...latenciesOf(entrants) },
    count: trials * players,
    agents: [...entrants, relabelled(field, 'stand-in'), relabelled(field, 'field')],
    mechanisms: [mechanism],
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
