import { unnumbered } from '../../engine/internal.js';
import { nameAmong, namer } from '../report/plugin-names.js';
import type { Difference } from './differences.js';
import type { MechanismResult, TournamentConfig } from './result.js';

/** An entrant's display name. Labels are renumbered when one breaks, so it is found by its file. */
export function entrantName(
  { agent, file, latency }: { agent: string; file: string | null; latency?: number },
  { agents }: TournamentConfig,
): string {
  const config = agents.find(
    (entered) => entered.file === file && unnumbered(entered.label, agents) === unnumbered(agent, agents),
  );
  return config ? nameAmong({ ...config, label: agent, latency }, agents) : agent;
}

/** A mechanism's result with every label replaced by the plugin's display name. */
export function withNames(result: MechanismResult, config: TournamentConfig): MechanismResult {
  const { standings, headToHead, evolution } = result;
  const names = new Map(standings.map((standing) => [standing.agent, entrantName(standing, config)]));
  const named = (label: string): string => names.get(label) ?? label;
  const namedPairs = (pairs: readonly Difference[]): Difference[] =>
    pairs.map((pair) => ({ ...pair, agent: named(pair.agent), versus: named(pair.versus) }));
  return {
    ...result,
    mechanism: namer(config.mechanisms)(result.mechanism),
    standings: standings.map((row) => ({
      ...row,
      agent: named(row.agent),
      tiedWith: row.tiedWith.map(named),
    })),
    differences: namedPairs(result.differences),
    headToHead: headToHead && {
      ...headToHead,
      agents: headToHead.agents.map(named),
      differences: namedPairs(headToHead.differences),
    },
    evolution: evolution && { ...evolution, agents: evolution.agents.map(named) },
  };
}
