import type { ComponentChildren, JSX } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { listed } from '../../../core/format.js';
import { paletteFor, type Palette } from '../../../report/charts/palette.js';
import type { Recording } from '../../../report/recording/recording.js';
import { formatCell, isTextColumn, type Table } from '../../../report/summary.js';
import { Replay } from '../../replay/replay.js';
import type { Outcome, Problem, ShownSection } from '../messages.js';
import { fromBase64 } from '../work/base64.js';
import { isOwnMechanism, portableName, withOtherFile, type Command } from '../work/bench.js';
import { forPage, problemForPage, unusedFiles } from '../work/caveats.js';
import { commandLine, optionsOf, type Task } from '../work/command.js';
import type { Desk } from '../work/desk.js';
import { BUSY_MARKET } from '../work/examples.js';
import { addressOfStop, GAP_STOP } from '../work/tour.js';
import { Chart } from './chart.js';
import { CopyButton, download } from './controls.js';

const MOST_ROWS = 200;

export function ProblemView({ problem: { line, message } }: { readonly problem: Problem }): JSX.Element {
  return (
    <p class="pg-problem" role="alert">
      {line && <b>Line {line}: </b>}
      {problemForPage(message)}
    </p>
  );
}

/** Keeps the page alive if a forged answer cannot be drawn. */
function Guarded({ children }: { readonly children: ComponentChildren }): JSX.Element {
  const [error] = useErrorBoundary() as [unknown, unknown];
  return error ? <ProblemView problem={{ message: 'This result cannot be drawn.' }} /> : <>{children}</>;
}

function TableView({ table, title }: { readonly table: Table; readonly title: string }): JSX.Element {
  const { columns, rows } = table;
  const kinds = columns.map((_, at) => (isTextColumn(table, at) ? undefined : 'pg-number'));
  return (
    <div class="pg-table" role="region" tabIndex={0} aria-label={title}>
      <table>
        {rows.length > MOST_ROWS && <caption>The first {MOST_ROWS} rows</caption>}
        <thead>
          <tr>
            {columns.map((column, at) => (
              <th class={kinds[at]}>{column.title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MOST_ROWS).map((row) => (
            <tr>
              {columns.map((column, at) => (
                <td class={kinds[at]}>{formatCell(row[at] ?? null, column)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function SectionView(props: {
  readonly section: ShownSection;
  readonly palette: Palette;
  readonly children?: ComponentChildren;
}): JSX.Element | null {
  const { title, paragraphs = [], charts = [], table, verbatim = [] } = props.section;
  const notes = (props.section.notes ?? []).map(forPage).filter(Boolean);
  if (!table && charts.length + paragraphs.length + notes.length + verbatim.length === 0) return null;
  const rows = table && <TableView table={table} title={title} />;
  return (
    <section class="pg-section">
      <h3>{title}</h3>
      {paragraphs
        .map(forPage)
        .filter(Boolean)
        .map((text) => (
          <p>{text}</p>
        ))}
      {charts.map((chart) => (
        <Chart chart={chart} palette={props.palette} titled={chart.title !== title} />
      ))}
      {props.children}
      {table?.reportOnly ? (
        <details>
          <summary>Show the table</summary>
          {rows}
        </details>
      ) : (
        rows
      )}
      {notes.map((text) => (
        <p class="pg-note">{text}</p>
      ))}
      {verbatim.length > 0 && <pre>{verbatim.join('\n')}</pre>}
    </section>
  );
}

/** The command that gives the same figures, and the files that it reads. */
function Repeat({ task, outcome }: { readonly task: Task; readonly outcome: Outcome }): JSX.Element {
  const { file, code, traders } = task.bench;
  const { kind, json, exploitJson } = outcome;
  const commands = exploitJson ? ([task.command, 'exploit'] as const) : [task.command];
  const line = commands
    .map((command) => commandLine(command, optionsOf({ ...task, command }, kind)))
    .join('\n');
  const offered: [name: string, content?: BlobPart][] = [
    [file, code],
    traders ? [portableName(traders), fromBase64(traders.base64)] : [''],
    ['result.json', json],
    ['exploit.json', exploitJson],
  ];
  return (
    <section class="pg-section">
      <h3>Repeat it on the command line</h3>
      <p class="pg-note">
        Download the files below into your clone of chainmarket, or into a project in which it is installed.
        Then run this in a terminal, in that folder.
      </p>
      <pre class="pg-command">
        {line.split(/(\s)/).map((word, at) => (at % 2 ? word : <span>{word}</span>))}
      </pre>
      <div class="pg-row">
        <CopyButton text={line} />
        {offered.map(
          ([name, content]) =>
            content && (
              <button class="pg-button" onClick={() => download(name, content)}>
                Download {name}
              </button>
            ),
        )}
      </div>
    </section>
  );
}

interface OutcomeProps {
  readonly task: Task;
  readonly outcome: Outcome;
  readonly desk: Desk;
  readonly onStart: (command: Command) => void;
}

/** Where a generated market had too few trades to test a lie, offers one that has more. */
function BusierMarket({ task, outcome, desk, onStart }: OutcomeProps): JSX.Element | null {
  const options = optionsOf(task, outcome.kind);
  const busier = Object.entries(BUSY_MARKET).filter(([name, value]) => options[name] !== Number(value));
  const isGenerated = !(options.traders ?? options.scenario ?? options.search);
  const lacksTrades = /not tested: (too few|the market hardly)/i.test(outcome.summary.answer);
  if (!lacksTrades || !isGenerated || busier.length === 0) return null;
  function tryIt(): void {
    desk.change({ settings: { ...desk.work!.bench.settings, ...BUSY_MARKET } });
    onStart(task.command);
  }
  return (
    <>
      <p>
        Where hardly anybody trades, no lie can show. More traders meet in each period with{' '}
        {listed(busier.map((setting) => setting.join(' = ')))}.
      </p>
      <button class="pg-button pg-primary" onClick={tryIt}>
        Test it in that busier market
      </button>
    </>
  );
}

/** The answer, in which a verdict that follows a question stands out, and then its details. */
function Answer(props: OutcomeProps): JSX.Element {
  const { task, outcome, desk } = props;
  const { summary, kind, showsGap } = outcome;
  // Exploit's second line says what its bound leaves out.
  const [opening, ...details] = summary.answer.split(task.command === 'exploit' ? '\n' : '\n\n');
  const liar = summary.sections.find(({ agent, charts }) => agent && charts?.length)?.agent;
  function openLiar(): void {
    const { bench } = task;
    const needsOldFile = isOwnMechanism(bench) || (kind === 'scenario' && !bench.traders);
    const caveat = `The page runs one file at a time, so it now plays without ${bench.file}, which it learnt from.`;
    desk.add(withOtherFile(bench, 'liar.ts', liar!.source), 'The liar', needsOldFile ? caveat : '');
  }
  return (
    <>
      <div class="pg-answer">
        {opening.split('\n').map((line) => (
          <p>
            {forPage(line)
              .split(/(?<=\? )(Yes|No|Not tested)\b/)
              .map((part, at) => (at % 2 ? <b>{part}</b> : part))}
          </p>
        ))}
      </div>
      <BusierMarket {...props} />
      {showsGap && (
        <p class="pg-details">
          In some markets, a gap in Chain’s proof lets a few traders gain by knowing the others’ orders.{' '}
          <a href={addressOfStop(GAP_STOP)}>The tour’s third stop</a> shows how.
        </p>
      )}
      {details.map((text) => (
        <p class="pg-details">{forPage(text)}</p>
      ))}
      {task.command === 'exploit' && kind === 'agent' && (
        <p class="pg-details">
          Exploit learns a lie of its own, so this result does not use {task.bench.file}.
        </p>
      )}
      {liar && (
        <button class="pg-button pg-primary" onClick={openLiar}>
          Open the liar in the editor
        </button>
      )}
    </>
  );
}

export const OutcomeView = (props: OutcomeProps): JSX.Element => (
  <Guarded>
    <Result {...props} />
  </Guarded>
);

/** A result in the command line's order: the answer, its notices, then the rest. */
function Result(props: OutcomeProps): JSX.Element {
  const { task, outcome } = props;
  const { summary, notices } = outcome;
  const palette = paletteFor(summary.sections.flatMap(({ charts = [] }) => charts));
  const replays = outcome.replays.map(({ recordings }) => (
    <div class="pg-replay">
      <Replay recordings={recordings as unknown as Recording[]} autoplay={task.command === 'run'} />
    </div>
  ));
  // An audit has a replay for each example, and those are its last sections.
  const firstExample = task.command === 'audit' ? summary.sections.length - replays.length : Infinity;
  return (
    <>
      {unusedFiles(task, outcome.kind).map((text) => (
        <p class="pg-notice pg-unused" role="note">
          {text}
        </p>
      ))}
      <Answer {...props} />
      {notices.map(({ code, message }) => (
        <p class="pg-notice" role="note">
          <code>{code}</code> {forPage(message)}
        </p>
      ))}
      {task.command === 'run' && replays}
      {summary.sections.map((section, at) => (
        <SectionView section={section} palette={palette}>
          {replays[at - firstExample]}
        </SectionView>
      ))}
      <Repeat task={task} outcome={outcome} />
    </>
  );
}
