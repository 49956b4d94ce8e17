import { trialSeed } from '../../engine/chance.js';
import { configure, type Configured } from '../../engine/configure.js';
import { dealHands, playContest, type Contest } from '../../engine/market/contest.js';
import type { PlayedMarket } from '../../engine/market/market-loop.js';
import { scoreAgents, scoreMarket } from '../../engine/market/score.js';
import type { Agent, Mechanism } from '../../sdk/index.js';
import { marketsOf, type MarketSource } from '../market-source.js';
import { typedSettings } from '../plugins/spec.js';
import type { TrialKind, TrialPlugins } from '../trials/trial.js';

/** A value that a parameter or an option of the market takes in an experiment. */
export type SettingValue = number | string | boolean;

export type Settings = Readonly<Record<string, SettingValue>>;

/** One way to play a market. Plugins are named by their places in the batch. */
export interface Play {
  readonly mechanism: number;
  /** Replaces some of the mechanism's parameters. */
  readonly settings: Settings;
  readonly agents: readonly number[];
  /** The agent, by its place in `agents`, whose utility is wanted, and the parameters to replace for it. */
  readonly subject?: { readonly agent: number; readonly settings: Settings };
}

/** A kind of market, and everything that is played on each market of that kind. */
export interface Environment {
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
}

function withSettings<Plugin extends Agent | Mechanism>(
  base: Configured<Plugin>,
  settings: Settings,
): Configured<Plugin> {
  const texts = Object.entries(settings).map(([key, value]) => [key, String(value)] as const);
  if (texts.length === 0) return base;
  const given = { ...base.given, ...typedSettings(Object.fromEntries(texts), base.plugin.params) };
  return configure<Agent | Mechanism>(base.plugin, given) as Configured<Plugin>;
}

function contestOf(play: Play, plugins: TrialPlugins): Omit<Contest, 'markets'> {
  const agents = play.agents.map((index) => plugins.agents[index]);
  if (play.subject) {
    const base = agents[play.subject.agent];
    // The label names the agent's random stream, which must be the same for every candidate value.
    agents[play.subject.agent] = { ...withSettings(base, play.subject.settings), label: base.label };
  }
  return { mechanism: withSettings(plugins.mechanisms[play.mechanism], play.settings), agents };
}

const faultsIn = ({ conduct }: PlayedMarket): number => conduct.reduce((sum, { faults }) => sum + faults, 0);

function scoreEfficiency(contest: Contest): PlayScore {
  const played = playContest(contest);
  const { allocative, net, revenue } = scoreMarket(played);
  return { allocative, net, revenue, utility: null, faults: faultsIn(played) };
}

/** The hands go round once, so that the subject acts for every trader and the luck of the deal cancels. */
function scoreSubject(contest: Contest, subject: number): PlayScore {
  const { agents, markets } = contest;
  let utility = 0;
  let faults = 0;
  for (let rotation = 0; rotation < agents.length; rotation++) {
    const dealer = dealHands(agents.map((_, hand) => (hand + rotation) % agents.length));
    const played = playContest({ ...contest, dealer, rotation });
    utility += scoreAgents(played)[subject].utility;
    faults += faultsIn(played);
  }
  const { optimum } = markets.scored;
  return {
    allocative: null,
    net: null,
    revenue: null,
    utility: optimum > 0 ? utility / optimum : null,
    faults,
  };
}

/** Makes one market and its optimum, and scores all of an environment's plays on it. Environments take turns. */
export const trialKind: TrialKind<readonly Environment[], PlayScore[]> = {
  module: import.meta.url,
  run(environments, index, plugins) {
    const { source, seed, plays } = environments[index % environments.length];
    // Parameters are checked first, so that a bad one is refused before anything is played.
    const contests = plays.map((play) => contestOf(play, plugins));
    const markets = marketsOf(source, trialSeed(seed, Math.floor(index / environments.length)));
    return plays.map(({ subject }, at) =>
      subject
        ? scoreSubject({ ...contests[at], markets }, subject.agent)
        : scoreEfficiency({ ...contests[at], markets }),
    );
  },
};
