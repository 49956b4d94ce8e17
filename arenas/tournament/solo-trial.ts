import { shuffle } from '../../engine/chance.js';
import { unnumbered } from '../../engine/configure.js';
import { playContest, type Dealer } from '../../engine/market/contest.js';
import { createRandom } from '../../sdk/index.js';
import { marketsOfTrial, type MarketSource } from '../common/markets/source.js';
import type { TrialKind } from '../common/trials/trial.js';
import { delayed, type Latencies } from './latencies.js';
import { fieldResultOf, performanceOf, scorePlay, type FieldResult } from './performance.js';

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

/** Gives seat 0 its share of the traders, drawn at random: at least one, and where it can, not all. */
function dealShare(share: number): Dealer {
  return ({ size }, seed) => {
    const own = Math.max(1, Math.min(size - 1, Math.round(share * size)));
    return shuffle(new Uint16Array(size).fill(1, own), createRandom(seed, 'solo deal'));
  };
}

/** Plays one market with one agent among the field. Which traders it gets depends on the seed alone. */
export const trialKind: TrialKind<SoloSetup, SoloResult> = {
  module: 'tournament/solo-trial',
  async run(setup, index, { scenario }, afresh) {
    const { source, seed, share, players } = setup;
    const markets = marketsOfTrial(source, seed, Math.floor(index / players), scenario);
    const player = index % players;
    const cast = { agents: [player, players], mechanism: 0, seed: [markets.seed] };
    const played = await afresh(cast, ({ agents, mechanism }) => {
      // The number in a label depends on who else has entered, and so must not name a random stream.
      const contestants = delayed(agents, cast.agents, setup).map((agent) => ({
        ...agent,
        stream: unnumbered(agent.label),
      }));
      return playContest({ markets, mechanism, agents: contestants, dealer: dealShare(share) });
    });
    const play = scorePlay(played);
    const { optimum, traders } = play.market;
    const [own, field] = play.agents;
    return {
      ...fieldResultOf([play], [performanceOf([play], 0, player, own.traders / traders)]),
      fieldUtility: optimum > 0 ? field.utility / optimum : null,
    };
  },
};
