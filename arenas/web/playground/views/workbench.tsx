import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { toBase64 } from '../work/base64.js';
import type { Command } from '../work/command.js';
import { EXAMPLES } from '../work/examples.js';
import { savedNames } from '../work/storage.js';
import { download } from './controls.js';
import { Editor } from './editor.js';
import { ProblemView } from './outcome.js';
import { Actions, Results } from './results.js';
import { Settings } from './settings.js';
import { useInspection, useRun } from './use-runs.js';
import type { Desk, Work } from './use-work.js';

/** A trader file is saved with the work, and a browser's storage holds about 5 MB. */
const MOST_MEGABYTES = 2;

interface WorkbenchProps {
  readonly desk: Desk;
  readonly work: Work;
}

function LinkBanner({ desk, work }: WorkbenchProps): JSX.Element {
  return (
    <div class="pg-banner pg-warning">
      <p>
        {work.mayRun
          ? 'This code came from a link and is not saved.'
          : 'This code came from a link and has not run. Your own work has not changed.'}
      </p>
      <button class="pg-button pg-primary" onClick={work.mayRun ? desk.keep : desk.allow}>
        {work.mayRun ? 'Save a copy' : 'Run this code'}
      </button>
      <button class="pg-button" onClick={() => desk.open()}>
        Back to my work
      </button>
    </div>
  );
}

function FileBar({ desk, work: { name, bench } }: WorkbenchProps): JSX.Element {
  const example = EXAMPLES.get(name ?? '');
  const kept = savedNames().filter((saved) => !EXAMPLES.has(saved));
  function reset(): void {
    if (!confirm(`Replace your changes to ${bench.file} and its settings with the example?`)) return;
    desk.change({ traders: undefined, ...example?.bench });
  }
  return (
    <div class="pg-file-bar">
      <select
        aria-label="Examples"
        value={name ?? ''}
        onChange={(event) => desk.open(event.currentTarget.value)}
      >
        {name === undefined && <option value="">{bench.file}, from a link</option>}
        {['Agents', 'Rules'].map((label) => (
          <optgroup label={label}>
            {[...EXAMPLES]
              .filter(([, { group }]) => group === label)
              .map(([file, { title }]) => (
                <option value={file}>{title}</option>
              ))}
          </optgroup>
        ))}
        {kept.length > 0 && (
          <optgroup label="Saved from links">
            {kept.map((saved) => (
              <option value={saved}>{saved}</option>
            ))}
          </optgroup>
        )}
      </select>
      {example && (
        <button class="pg-button" onClick={reset}>
          Reset
        </button>
      )}
      <button class="pg-button" onClick={() => download(bench.file, bench.code)} title={bench.file}>
        Download
      </button>
    </div>
  );
}

export function Workbench({ desk, work }: WorkbenchProps): JSX.Element {
  const { bench, name, mayRun } = work;
  const { run, start, stop } = useRun();
  // The first market has the processor to itself.
  const hasPlayed = useRef(false);
  hasPlayed.current ||= !!run && run.state !== 'running';
  const inspection = useInspection(bench, mayRun && hasPlayed.current);
  const results = useRef<HTMLDivElement>(null);
  useEffect(() => void (mayRun && start({ command: 'run', bench })), [mayRun]);

  function act(command: Command): void {
    if (!mayRun) return;
    start({ command, bench });
    const panel = results.current!;
    panel.scrollTop = 0;
    // On a phone, the results are under the editor.
    if (panel.offsetLeft < 100) panel.scrollIntoView();
  }

  async function takeTraders(file: File): Promise<void> {
    if (/\.[cm]?[jt]s$/.test(file.name)) {
      return desk.tell({ text: `${file.name} is code, not a trader file. Paste its text into the editor.` });
    }
    if (file.size > MOST_MEGABYTES * 1e6) {
      return desk.tell({
        text: `${file.name} is over ${MOST_MEGABYTES} MB. Use it on the command line, with --traders.`,
      });
    }
    try {
      const base64 = toBase64(new Uint8Array(await file.arrayBuffer()));
      // With a search, an audit would ignore the file. And the last file's format could misread this one's numbers.
      const settings = { ...bench.settings, search: '', decimal: '', encoding: '' };
      desk.change({ traders: { name: file.name.replaceAll('\\', '-'), base64 }, settings });
    } catch {
      desk.tell({ text: `${file.name} could not be read. Choose one CSV file.` });
    }
  }

  function drop(event: DragEvent): void {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    event.stopPropagation();
    void takeTraders(file);
  }

  const problem = (run?.task.bench.code === bench.code ? run.problem : undefined) ?? inspection?.problem;
  const hint = EXAMPLES.get(name ?? '')?.hint;
  return (
    <>
      {name === undefined && <LinkBanner desk={desk} work={work} />}
      <main class="pg-bench" onDragOver={(event) => event.preventDefault()} onDropCapture={drop}>
        <div class="pg-inputs">
          <div class="pg-card pg-code">
            <FileBar desk={desk} work={work} />
            {hint && <p class="pg-hint">{hint}</p>}
            <Editor
              code={bench.code}
              problem={problem}
              onChange={(code) => desk.change({ code })}
              onRun={() => act(run?.task.command ?? 'run')}
            />
            {inspection?.problem && <ProblemView problem={inspection.problem} />}
          </div>
          <Settings
            bench={bench}
            inspection={inspection}
            change={desk.change}
            onTraders={(file) => void takeTraders(file)}
          />
        </div>
        <div class="pg-outputs">
          <Actions current={run?.task.command} disabled={!mayRun} onStart={act} />
          <div class="pg-card pg-results" ref={results}>
            <Results run={run} isStale={run?.task.bench !== bench} onStop={stop} />
          </div>
        </div>
      </main>
    </>
  );
}
