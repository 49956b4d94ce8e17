import type { JSX } from 'preact';
import { count } from '../../../core/format.js';
import type { TypeWarning } from '../types/service.js';
import type { Command } from '../work/bench.js';
import { forPage } from '../work/caveats.js';
import type { Desk } from '../work/desk.js';
import { OutcomeView, ProblemView } from './outcome.js';
import type { Run } from './use-runs.js';

const ACTIONS: readonly { command: Command; name: string; what: string }[] = [
  { command: 'run', name: 'Watch', what: 'one market' },
  { command: 'tournament', name: 'Rank', what: 'many markets' },
  { command: 'audit', name: 'Audit', what: 'does lying pay?' },
  { command: 'exploit', name: 'Exploit', what: 'the best lie' },
];

interface ActionsProps {
  readonly current?: Command;
  readonly disabled: boolean;
  readonly onStart: (command: Command) => void;
}

export function Actions({ current, disabled, onStart }: ActionsProps): JSX.Element {
  return (
    <div class="pg-actions">
      {ACTIONS.map(({ command, name, what }) => (
        <button aria-current={command === current} disabled={disabled} onClick={() => onStart(command)}>
          <b>{name}</b> <small>{what}</small>
        </button>
      ))}
    </div>
  );
}

interface ResultsProps {
  readonly run?: Run;
  /** Whether the code or a setting has changed since the run began. */
  readonly isStale: boolean;
  /** The first type error in the code that ran. */
  readonly warning?: TypeWarning;
  readonly desk: Desk;
  readonly onStart: (command: Command) => void;
  readonly onStop: () => void;
}

export function Results({ run, isStale, warning, desk, onStart, onStop }: ResultsProps): JSX.Element {
  if (!run) return <p class="pg-empty">Nothing has run yet.</p>;
  const { task, state, progress, outcome, problem } = run;
  if (state === 'stopped') return <p class="pg-empty">Stopped.</p>;
  if (state === 'running') {
    return (
      <div class="pg-empty">
        <p>
          {progress ? `${progress.title}: ${count(progress.done)} of ${count(progress.total)}` : 'Running…'}
        </p>
        {progress ? (
          <progress key="known" value={progress.done} max={progress.total || 1} />
        ) : (
          <progress key="unknown" />
        )}
        {run.warning && <p class="pg-notice">{forPage(run.warning)}</p>}
        <button class="pg-button" onClick={onStop}>
          Stop
        </button>
      </div>
    );
  }
  const { name } = ACTIONS.find(({ command }) => command === task.command)!;
  return (
    <>
      {isStale && (
        <p class="pg-stale">This result is from before your last change. Press {name} to update it.</p>
      )}
      {problem && <ProblemView problem={problem} />}
      {warning && warning.line !== problem?.line && (
        <p class="pg-notice" role="note">
          <b>Line {warning.line} may not do what you meant. </b>
          {warning.message}
        </p>
      )}
      {outcome && <OutcomeView task={task} outcome={outcome} desk={desk} onStart={onStart} />}
    </>
  );
}
