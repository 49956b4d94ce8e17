import type { JSX } from 'preact';
import type { Recording } from '../../common/recording/recording.js';
import './replay.css';

export interface ReplayProps {
  /** One market, or the truth and a lie. Give a new array only for new recordings: it starts the replay again. */
  readonly recordings: readonly Recording[];
  /** Whether it starts to play at once. */
  readonly autoplay?: boolean;
}

/** Plays recorded markets. It fills the width that it is given. */
export function Replay({ recordings }: ReplayProps): JSX.Element {
  return (
    <div class="replay">
      {recordings.map(({ title, traders, fills }) => (
        <p>
          {title}: {traders.length} traders, {fills.length} trades
        </p>
      ))}
    </div>
  );
}
