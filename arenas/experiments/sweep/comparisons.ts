import { LOSSES } from '../../../engine/internal.js';
import { PairedScores, pairsOf } from '../../core/differences.js';
import type { Settings } from '../../core/plugins/spec.js';
import type { Cell } from '../../report/summary.js';
import type { PlayScore } from '../efficiency-trial.js';
import type { SweepDifference } from './result.js';

/** A point of a sweep: which market it plays, and each mechanism's play on that market. */
export interface GridPoint {
  readonly at: Settings;
  readonly market: number;
  readonly plays: readonly number[];
}

/** One mechanism's figures in one trial at one point. */
export interface TrialRow {
  readonly mechanism: string;
  readonly at: Settings;
  /** From 0. */
  readonly trial: number;
  /** Its allocative and net efficiency, its revenue, and any losses. */
  readonly figures: readonly Cell[];
}

/** Follows a sweep trial by trial, for what its means do not tell. */
export class Comparisons {
  readonly trialRows: TrialRow[] = [];
  private readonly pairs: [number, number][];
  private readonly scores: PairedScores[][];
  private readonly byMarket: number[][] = [];

  constructor(
    private readonly labels: readonly string[],
    private readonly grid: readonly GridPoint[],
    private readonly keepsTrials: boolean,
  ) {
    this.pairs = pairsOf(labels.length);
    this.scores = grid.map(() =>
      this.pairs.map(([one, other]) => new PairedScores(labels[one], labels[other])),
    );
    grid.forEach(({ market }, point) => (this.byMarket[market] ??= []).push(point));
  }

  readonly add = (scores: readonly PlayScore[], market: number, trial: number): void => {
    for (const point of this.byMarket[market]) {
      const { at, plays } = this.grid[point];
      this.pairs.forEach(([one, other], pair) =>
        this.scores[point][pair].add(scores[plays[one]].allocative, scores[plays[other]].allocative),
      );
      if (!this.keepsTrials) continue;
      this.labels.forEach((mechanism, place) => {
        const { allocative, net, revenue, losses } = scores[plays[place]];
        const figures = [allocative, net, revenue, ...(losses ? LOSSES.map((loss) => losses[loss]) : [])];
        this.trialRows.push({ mechanism, at, trial, figures });
      });
    }
  };

  differences(): SweepDifference[] {
    return this.grid.flatMap(({ at }, point) =>
      this.scores[point].map((scores) => {
        const { agent: mechanism, ...difference } = scores.difference(this.pairs.length);
        return { at, mechanism, ...difference };
      }),
    );
  }
}
