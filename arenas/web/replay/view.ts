import type { Clock } from './clock.js';
import type { Scene } from './scene.js';

/** The props that all panels of one market share. */
export interface View {
  readonly scene: Scene;
  /** This scene and any beside it. Their charts share scales, so that they can be compared. */
  readonly scenes: readonly Scene[];
  readonly clock: Clock;
  /** The period whose end is shown. */
  readonly now: number;
  readonly chosen: string | undefined;
  readonly choose: (id: string) => void;
  readonly goTo: (period: number) => void;
}
