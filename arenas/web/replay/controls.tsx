import type { JSX } from 'preact';
import { count, plural } from '../../core/format.js';
import type { Clock } from './clock.js';
import { SPEEDS, type Transport } from './transport.js';

interface ControlsProps {
  readonly transport: Transport;
  readonly clock: Clock;
  readonly agents: readonly string[];
  readonly viewer: string | undefined;
  readonly setViewer: (label: string | undefined) => void;
}

const ICONS = {
  Play: 'M5 2.5v11l9-5.5z',
  Pause: 'M3.5 3h3v10h-3zM9.5 3h3v10h-3z',
  'Step back': 'M3 3h2v10H3zM13 3v10L6 8z',
  'Step forward': 'M11 3h2v10h-2zM3 3v10l7-5z',
};

export function Controls({ transport, clock, agents, viewer, setViewer }: ControlsProps): JSX.Element {
  const { step, last, playing, speed, setSpeed, toggle, seek, move } = transport;
  const [period, end] = [step, last].map((at) => count(clock.periodAt(at)));
  const button = (name: keyof typeof ICONS, key: string, act: () => void): JSX.Element => (
    <button
      type="button"
      class={act === toggle ? 'rp-play' : ''}
      aria-label={name}
      title={`${name} (${key})`}
      onClick={act}
    >
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d={ICONS[name]} />
      </svg>
    </button>
  );
  return (
    <div class="rp-controls">
      <div class="rp-buttons">
        {button('Step back', '←', () => move(-1))}
        {button(playing ? 'Pause' : 'Play', 'Space', toggle)}
        {button('Step forward', '→', () => move(1))}
      </div>
      <span class="rp-period" style={{ minWidth: `${10 + 2 * end.length}ch` }}>
        Period <b>{period}</b> of {end}
      </span>
      <input
        type="range"
        aria-label="Period"
        aria-valuetext={period}
        min={0}
        max={last}
        value={step}
        onInput={({ currentTarget }) => seek(currentTarget.valueAsNumber)}
      />
      <select
        aria-label="Speed"
        value={speed}
        onChange={({ currentTarget }) => setSpeed(Number(currentTarget.value))}
      >
        {SPEEDS.map((rate) => (
          <option value={rate}>{plural(rate, 'period')}/s</option>
        ))}
      </select>
      <select
        aria-label="View"
        class={viewer === undefined ? 'rp-viewer' : 'rp-viewer rp-limited'}
        value={agents.indexOf(viewer ?? '')}
        onChange={({ currentTarget }) => setViewer(agents[Number(currentTarget.value)])}
      >
        <option value={-1}>See everything</option>
        {agents.map((label, place) => (
          <option value={place}>See as {label}</option>
        ))}
      </select>
    </div>
  );
}
