import { useEffect, useState } from 'preact/hooks';

/** A replay's position, and the controls that move it. */
export interface Transport {
  readonly step: number;
  readonly last: number;
  readonly playing: boolean;
  /** The speed, in periods a second. */
  readonly speed: number;
  readonly setSpeed: (speed: number) => void;
  readonly toggle: () => void;
  /** Moving by hand pauses the replay. */
  readonly seek: (step: number) => void;
  readonly move: (steps: number) => void;
}

export const SPEEDS = [1, 2, 5, 20, 100];
const MOST_FRAMES = 20;

export function useTransport(length: number, start: number, autoplay: boolean): Transport {
  const last = length - 1;
  const [{ step, playing }, setPlace] = useState({ step: start, playing: autoplay && start < last });
  const [speed, setSpeed] = useState(length > 60 ? 5 : length > 20 ? 2 : 1);
  const placeAt = (target: number, plays: boolean): { step: number; playing: boolean } => ({
    step: Math.max(0, Math.min(last, target)),
    playing: plays && target < last,
  });
  useEffect(() => {
    if (!playing) return undefined;
    const frames = Math.min(speed, MOST_FRAMES);
    // The timer may fire once more after a pause.
    const advance = (): void => setPlace((at) => (at.playing ? placeAt(at.step + speed / frames, true) : at));
    const timer = setInterval(advance, 1000 / frames);
    return () => clearInterval(timer);
  }, [playing, speed]);
  return {
    step,
    last,
    playing,
    speed,
    setSpeed,
    toggle: () => setPlace((at) => placeAt(at.step === last ? 0 : at.step, !at.playing)),
    seek: (target) => setPlace(placeAt(target, false)),
    move: (steps) => setPlace((at) => placeAt(at.step + steps, false)),
  };
}

const MOVES: Record<string, number | undefined> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  Home: -Infinity,
  End: Infinity,
};

/**
 * Space plays and pauses, arrows step (by ten with Shift), and Home and End jump, whichever control has the focus.
 * Buttons keep Enter, menus keep the up and down arrows, and a text box keeps every key. Says whether it took the key.
 */
export function onKey({ toggle, move }: Transport, event: KeyboardEvent): boolean {
  const { key, target, shiftKey } = event;
  const isTyping = target instanceof HTMLInputElement && target.type === 'search';
  const steps = MOVES[key];
  if (event.altKey || event.ctrlKey || event.metaKey || isTyping || (steps === undefined && key !== ' '))
    return false;
  event.preventDefault();
  if (steps === undefined) toggle();
  else move(shiftKey ? 10 * steps : steps);
  return true;
}
