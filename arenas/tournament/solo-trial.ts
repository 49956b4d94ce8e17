import type { AgentScore } from '../../engine/index.js';
import { holdersOf, scoreAgents, shuffle, unnumbered, type PlayedMarket } from '../../engine/internal.js';
import { createRandom } from '../../sdk/index.js';
import { playFresh } from '../core/markets/play.js';
import { sampleRounds, type Round, type Sampling } from '../core/markets/sample-rounds.js';
import { marketsOfTrial, type MarketSource } from '../core/markets/source.js';
import type { TrialKind } from '../core/trials/trial.js';
import { delayed, type Latencies } from './lineup-trial.js';
import { fieldResultOf, performanceOf, scorePlay, type FieldResult, type ScoredPlay } from './performance.js';

/** The batch's last agent is the field, and each of the others is alone among it in turn: trial t of agent a has the index t × players + a. */
interface SoloSetup extends Latencies {
  readonly source: MarketSource;
  readonly seed: number;
  readonly share: number;
  readonly players: number;
}

interface SoloResult extends FieldResult {
  /** The utility of the field's traders, as a share of the optimum. */
  readonly fieldUtility: number | null;
}

/** With owners of unequal size, a trial plays up to this many rounds, and traders in all. */
const MOST = { rounds: 16, traders: 200_000 };

/** How many holders an entrant acts for: at least one, and where it can, not all. */
export const soloCount = (holders: number, share: number): number =>
  Math.max(1, Math.min(holders - 1, Math.round(share * holders)));

/** Puts the holders in a random order, and gives each round the next few. */
const soloSampling = (share: number): Sampling => ({
  seat: 0,
  count: (holders) => soloCount(holders, share),
  groups(holders, seed) {
    const places = new Uint32Array(holders).map((_, holder) => holder);
    const order = new Uint32Array(holders);
    shuffle(places, createRandom(seed, 'solo deal')).forEach((place, holder) => (order[place] = holder));
    const length = soloCount(holders, share);
    return (round) => Array.from({ length }, (_, at) => order[(round * length + at) % holders]);
  },
});

/** What the entrant made of the traders who count in this round, times its weight. */
function weightedScore(played: PlayedMarket, { traders, weight }: Round): AgentScore {
  const assignment = new Uint16Array(played.population.size).fill(1);
  for (const trader of traders) assignment[trader] = 0;
  const score = { ...scoreAgents({ ...played, assignment })[0] };
  for (const field of ['traders', 'traded', 'totalWait', 'utility', 'buyerUtility'] as const)
    score[field] *= weight;
  return score;
}

/** Plays one market with one agent among the field. Which traders it gets depends on the seed alone. */
export const soloTrial: TrialKind<SoloSetup, SoloResult> = {
  id: 'tournament/solo-trial',
  async run(setup, index, { scenario }, withFresh) {
    const { source, seed, share, players } = setup;
    const markets = marketsOfTrial(source, seed, Math.floor(index / players), scenario);
    const { size, optimum } = markets.scored;
    const player = index % players;
    const most = { equal: 1, unequal: Math.min(MOST.rounds, Math.floor(MOST.traders / size)) };
    const { rounds, represented } = sampleRounds(markets.scored, markets.seed, soloSampling(share), most);
    const coverage = represented / size;
    const holders = holdersOf(markets.scored).length;
    const plays: ScoredPlay[] = [];
    let fieldUtility = 0;
    for (const round of rounds) {
      const { index: rotation, assigner } = round;
      const selection = {
        agents: [player, players],
        mechanism: 0,
        seed: [markets.seed, ...(rotation ? [rotation] : [])],
        isFirst: index < players && rotation === 0,
      };
      const played = await playFresh(withFresh, selection, ({ agents, mechanism }) => {
        // The number in a label depends on who else has entered, and so must not name a random stream.
        const contestants = delayed(agents, selection.agents, setup).map((agent) => ({
          ...agent,
          stream: unnumbered(agent.label, [
            { label: agent.label, name: agent.plugin.name, params: agent.given },
          ]),
        }));
        return { markets, mechanism, agents: contestants, assigner, rotation };
      });
      const play = scorePlay(played);
      plays.push({ ...play, agents: [weightedScore(played, round)] });
      fieldUtility += ((round.weight * round.sizes.length) / holders / coverage) * play.agents[1].utility;
    }
    return {
      ...fieldResultOf(plays, [performanceOf(plays, 0, player, coverage)]),
      fieldUtility: optimum > 0 ? fieldUtility / optimum : null,
    };
  },
};
