import type { JSX, TargetedKeyboardEvent } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Recording } from '../../report/recording/recording.js';
import { MarketTag } from './card.js';
import { Clock } from './clock.js';
import { Controls } from './controls.js';
import { Market, sceneAt, windowText } from './market.js';
import { wholeScene } from './scene.js';
import { onKey, useTransport } from './transport.js';
import './replay.css';

/** What a replay is showing. */
export interface Place {
  readonly period?: number;
  /** The chosen trader's id. */
  readonly trader?: string;
  /** The label of the agent whose view is shown. */
  readonly viewer?: string;
}

export interface ReplayProps {
  /** One market, or the truth and a lie. The replay restarts when these change. */
  readonly recordings: readonly Recording[];
  /** Whether the replay starts to play at once. */
  readonly autoplay?: boolean;
  /** Whether the replay has the page to itself, and so takes keys without the focus. */
  readonly alone?: boolean;
  readonly start?: Place;
  /** Called with the place once the replay has rested there, and each second while it plays. */
  readonly onPlace?: (place: Place) => void;
}

const SETTLING_MS = 100;

/** The period to open at: the first arrival when playing, and one with something to see when paused. */
function openingPeriod(recordings: readonly Recording[], autoplay: boolean): number {
  const [{ traders, fills, focus }] = recordings;
  const arrival = traders[0]?.arrival ?? 0;
  if (autoplay) return arrival;
  // A lie's gain is whole once the liar, and any partner or extra order, have left in both markets.
  const liar = traders.find(({ id }) => id === focus)?.agent;
  const ends = recordings
    .flatMap((one) => one.traders)
    .flatMap(({ agent, ending }) => (agent === liar && ending ? ending.period : []));
  return ends.length > 0 ? Math.max(...ends) : (fills[0]?.period ?? arrival);
}

function Player({ recordings, autoplay = false, alone, start = {}, onPlace }: ReplayProps): JSX.Element {
  const clock = useMemo(() => new Clock(recordings.flatMap(({ spans }) => spans)), []);
  const transport = useTransport(
    clock.length,
    Math.max(0, clock.stepOf(start.period ?? openingPeriod(recordings, autoplay))),
    autoplay,
  );
  const [chosen, choose] = useState(start.trader ?? recordings[0].focus);
  const agents = [...new Set(recordings.flatMap((recording) => recording.agents.map(({ label }) => label)))];
  const [viewer, setViewer] = useState(agents.find((label) => label === start.viewer));
  const latest = useRef(transport);
  latest.current = transport;
  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent): void => void onKey(latest.current, event);
    if (alone) document.addEventListener('keydown', listener);
    return () => document.removeEventListener('keydown', listener);
  }, [alone]);

  const goTo = (period: number): void => transport.seek(clock.stepOf(period));
  const now = clock.periodAt(transport.step);
  const { playing, step, speed } = transport;
  useEffect(() => {
    // Browsers limit how often a page may change its address, and a held key steps faster than that.
    const timer = setTimeout(() => onPlace?.({ period: now, trader: chosen, viewer }), SETTLING_MS);
    return () => clearTimeout(timer);
  }, [playing ? Math.floor(step / speed) : step, playing, chosen, viewer]);
  function onKeyDown(event: TargetedKeyboardEvent<HTMLDivElement>): void {
    // A step may remove the focused row, and the keys would then go to the surrounding page.
    if (onKey(transport, event) && (event.target as Element).closest('.rp-markets'))
      event.currentTarget.focus({ preventScroll: true });
  }
  const wholes = useMemo(() => recordings.map((one) => one.spans.length > 0 && wholeScene(one)), []);
  const shown = wholes.map((whole, at) => whole && sceneAt(recordings[at], whole, now, viewer));
  const shared = {
    scenes: shown.filter((scene) => typeof scene === 'object'),
    clock,
    now,
    chosen,
    choose,
    goTo,
  };
  return (
    <div class="replay" tabIndex={-1} onKeyDown={alone ? undefined : onKeyDown}>
      <Controls transport={transport} clock={clock} agents={agents} viewer={viewer} setViewer={setViewer} />
      <div class={recordings.length > 1 ? 'rp-markets rp-several' : 'rp-markets'}>
        {recordings.map((recording, at) => (
          <div class="rp-market">
            {recordings.length > 1 && <h2 title={recording.title}>{recording.title}</h2>}
            {windowText(recording) && <p class="rp-window">{windowText(recording)}</p>}
            {typeof shown[at] === 'string' && <p class="rp-card rp-blank">{shown[at]}</p>}
            <MarketTag.Provider value={recordings.length > 1 ? recording.title.split(':')[0] : undefined}>
              {typeof shown[at] === 'object' && <Market view={{ ...shared, scene: shown[at] }} />}
            </MarketTag.Provider>
          </div>
        ))}
      </div>
    </div>
  );
}

/** Plays recorded markets. It fills the width that it is given. */
export function Replay(props: ReplayProps): JSX.Element {
  const { recordings } = props;
  const shown = useRef({ recordings, key: 0 });
  const before = shown.current.recordings;
  if (before.length !== recordings.length || before.some((one, at) => one !== recordings[at]))
    shown.current = { recordings, key: shown.current.key + 1 };
  if (recordings.some(({ spans }) => spans.length > 0)) return <Player key={shown.current.key} {...props} />;
  return (
    <div class="replay">{recordings[0] && <p class="rp-card rp-blank">{windowText(recordings[0])}</p>}</div>
  );
}
