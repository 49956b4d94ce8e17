import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { TypeWarning } from '../types/service.js';
import type { Command } from '../work/bench.js';
import { isOutdated } from '../work/command.js';
import { takeFiles } from '../work/dropped-files.js';
import { EXAMPLES } from '../work/examples.js';
import { OriginBanner } from './banners.js';
import { Editor } from './editor.js';
import { FileBar, type DeskProps } from './file-bar.js';
import { ProblemView } from './outcome.js';
import { Actions, Results } from './results.js';
import { Settings } from './settings.js';
import { useInspection, useRun, useTypeWarnings } from './use-runs.js';

function TypeWarnings({ warnings }: { readonly warnings: readonly TypeWarning[] }): JSX.Element | null {
  if (warnings.length === 0) return null;
  const [{ line, message }] = warnings;
  return (
    <p class="pg-notice pg-type-warning" role="status">
      <b>Line {line}: </b>
      {message}
      {warnings.length > 1 && <i> And {warnings.length - 1} more, underlined.</i>}
    </p>
  );
}

export function Workbench({ desk, work }: DeskProps): JSX.Element {
  const { bench, name, hold, action = 'run' } = work;
  const { run, start, stop } = useRun();
  // The first market has the processor and the network to itself.
  const isPastFirst = useRef(!!hold);
  isPastFirst.current ||= !!run && run.state !== 'running';
  const inspection = useInspection(bench, !hold && isPastFirst.current);
  const checked = useTypeWarnings(bench.code, isPastFirst.current);
  const warnings = checked?.code === bench.code ? checked.warnings : undefined;
  const results = useRef<HTMLDivElement>(null);
  useEffect(() => {
    scrollTo(0, 0);
    if (!hold) start({ command: action, bench });
    if (work.origin === 'tour') showResults();
  }, []);

  function showResults(): void {
    const panel = results.current!;
    panel.scrollTop = 0;
    // On a phone, the results are under the editor.
    if (panel.offsetLeft < 100) panel.scrollIntoView();
  }

  function act(command: Command): void {
    desk.allow(command);
    start({ command, bench: desk.work!.bench });
    showResults();
  }

  const ranThisCode = run?.task.bench.code === bench.code;
  const problem = (ranThisCode ? run.problem : undefined) ?? inspection?.problem;
  const hint = EXAMPLES.get(name ?? '')?.hint;
  return (
    <>
      <OriginBanner desk={desk} work={work} onRun={() => act(action)} />
      <main class="pg-bench">
        <div class="pg-inputs">
          <div class="pg-card pg-code">
            <FileBar desk={desk} work={work} />
            {hint && <p class="pg-hint">{hint}</p>}
            <Editor
              work={work}
              problem={problem}
              warnings={warnings}
              onChange={(code) => desk.change({ code })}
              onRun={() => hold !== 'link' && act(action)}
            />
            {inspection?.problem ? (
              <ProblemView problem={inspection.problem} />
            ) : (
              <TypeWarnings warnings={checked?.warnings ?? []} />
            )}
          </div>
          <Settings
            bench={bench}
            inspection={inspection}
            change={(changes) => desk.change(changes)}
            onFiles={(files) => void takeFiles(desk, files)}
          />
        </div>
        <div class="pg-outputs">
          <Actions current={run?.task.command} disabled={hold === 'link'} onStart={act} />
          <div class="pg-card pg-results" ref={results}>
            <Results
              run={run}
              isStale={!!run && isOutdated(run.task, bench, run.outcome?.kind ?? inspection?.kind)}
              warning={ranThisCode ? warnings?.[0] : undefined}
              desk={desk}
              onStart={act}
              onStop={stop}
            />
          </div>
        </div>
      </main>
    </>
  );
}
