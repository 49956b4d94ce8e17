import type { Configured, Losses } from '../../engine/index.js';
import {
  assignGroups,
  lossesOf,
  scoreAgents,
  scoreMarket,
  trialSeed,
  type Markets,
  type PlayedMarket,
} from '../../engine/internal.js';
import type { Agent } from '../../sdk/index.js';
import { playFresh } from '../core/markets/play.js';
import { marketsOf, type MarketSource } from '../core/markets/source.js';
import { addEvidence, evidenceOf, type Evidence } from '../report/notices/evidence.js';
import { withSettings, type Settings } from '../core/plugins/spec.js';
import type { PlayPlugins, TrialKind } from '../core/trials/trial.js';

/** One way to play a market. Plugins are named by their places in the batch. */
export interface Play {
  readonly mechanism: number;
  /** Replaces some of the mechanism's parameters. */
  readonly settings: Settings;
  readonly agents: readonly number[];
  /** Replaces these parameters in every agent that has them. */
  readonly agentSettings?: Settings;
  /** The agent, by its place in `agents`, whose utility is wanted, and the parameters to replace for it. */
  readonly subject?: { readonly agent: number; readonly settings: Settings };
  /** Present if the losses are wanted. */
  readonly losses?: true;
}

/** A kind of market, and everything that is played on each market of that kind. */
export interface MarketPoint {
  readonly source: MarketSource;
  /** Trial t plays the market of `trialSeed(seed, t)`. */
  readonly seed: number;
  readonly plays: readonly Play[];
}

/** How one play went, as shares of the optimum. They are `null` where the optimum is 0. */
export interface PlayScore {
  readonly allocative: number | null;
  readonly net: number | null;
  readonly revenue: number | null;
  /** The subject's utility, if the play has one. */
  readonly utility: number | null;
  readonly faults: number;
  /** The journal of an earlier release lacks it. */
  readonly evidence?: Evidence;
  readonly losses?: Losses;
}

function withPlaySettings(
  { subject, settings, agentSettings = {} }: Play,
  { agents, mechanism }: PlayPlugins,
): PlayPlugins {
  const ownSettings = ({ plugin }: Configured<Agent>): Settings =>
    Object.fromEntries(
      Object.entries(agentSettings).filter(([name]) => Object.hasOwn(plugin.params?.shape ?? {}, name)),
    );
  return {
    mechanism: withSettings(mechanism, settings),
    // The label names the agent's random stream, which must be the same for every candidate value.
    agents: agents.map((agent, at) => ({
      ...withSettings(agent, at === subject?.agent ? subject.settings : ownSettings(agent)),
      label: agent.label,
    })),
  };
}

/** Plays a market with the traders' groups rotated so far. */
type PlayOnce = (rotation: number) => Promise<PlayedMarket>;

const faultsIn = ({ agentStats }: PlayedMarket): number =>
  agentStats.reduce((sum, { faults }) => sum + faults, 0);

async function scoreEfficiency(play: Play, playOnce: PlayOnce): Promise<PlayScore> {
  const played = await playOnce(0);
  const { allocative, net, revenue, surplus } = scoreMarket(played);
  return {
    allocative,
    net,
    revenue,
    utility: null,
    faults: faultsIn(played),
    evidence: evidenceOf(played),
    ...(play.losses && { losses: lossesOf(played, surplus) }),
  };
}

/** Scores one agent over every rotation of the assignment, so that it acts for each trader once. */
async function scoreSubject(
  play: Play,
  subject: number,
  markets: Markets,
  playOnce: PlayOnce,
): Promise<PlayScore> {
  let utility = 0;
  let faults = 0;
  let evidence: Evidence | undefined;
  for (const rotation of play.agents.keys()) {
    const played = await playOnce(rotation);
    utility += scoreAgents(played)[subject].utility;
    faults += faultsIn(played);
    evidence = addEvidence(evidence, evidenceOf(played));
  }
  const { optimum } = markets.scored;
  return {
    allocative: null,
    net: null,
    revenue: null,
    utility: optimum > 0 ? utility / optimum : null,
    faults,
    evidence,
  };
}

/** Makes one market and its optimum, and scores all of a point's plays on it. Trials cycle through the points. */
export const efficiencyTrial: TrialKind<readonly MarketPoint[], PlayScore[]> = {
  id: 'experiments/efficiency-trial',
  async run(points, index, { scenario }, withFresh) {
    const { source, seed, plays } = points[index % points.length];
    const markets = marketsOf(source, trialSeed(seed, Math.floor(index / points.length)), scenario);
    // A bad parameter is refused before anything is played.
    if (index === 0)
      for (const play of plays)
        await withFresh({ ...play, seed: [] }, (players) => withPlaySettings(play, players));
    const scores: PlayScore[] = [];
    for (const play of plays) {
      const { agents, subject } = play;
      const playOnce: PlayOnce = (rotation) => {
        const assigner = assignGroups(agents.map((_, group) => (group + rotation) % agents.length));
        const selection = { ...play, seed: [markets.seed, rotation], isFirst: index === 0 && rotation === 0 };
        return playFresh(withFresh, selection, (players) => ({
          ...withPlaySettings(play, players),
          markets,
          assigner,
          rotation,
        }));
      };
      scores.push(
        await (subject
          ? scoreSubject(play, subject.agent, markets, playOnce)
          : scoreEfficiency(play, playOnce)),
      );
    }
    return scores;
  },
};
