import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { listed, plural } from '../../../core/format.js';
import { ask, type Answer } from '../sandbox.js';
import type { TraderFile } from '../work/bench.js';
import { problemForPage } from '../work/caveats.js';
import type { Desk } from '../work/desk.js';
import { download } from './controls.js';
import type { DeskProps } from './file-bar.js';

const HOLDS = {
  link: 'This code came from a link and has not run. Your own work has not changed.',
  crash: 'This code hung or crashed the page last time, so it has not run. Look for an endless loop.',
};

const ORIGINS = {
  link: 'This code came from a link.',
  tour: 'The tour has set up this page.',
  'another tab': 'Another tab has renamed or deleted this file.',
};

/** Says why code has not run, or is not among the user's files. */
export function OriginBanner(props: DeskProps & { readonly onRun: () => void }): JSX.Element | null {
  const { desk, work, onRun } = props;
  const { hold, origin } = work;
  if (!hold && !origin) return null;
  return (
    <div class={hold ? 'pg-banner pg-warning' : 'pg-banner'}>
      <p>{hold ? HOLDS[hold] : `${ORIGINS[origin!]} If you change it, it is saved as a draft.`}</p>
      <button class="pg-button pg-primary" onClick={hold ? onRun : () => desk.change({})}>
        {hold ? 'Run this code' : 'Save a copy'}
      </button>
      {origin && (
        <button class="pg-button" onClick={() => void desk.open()}>
          Back to my work
        </button>
      )}
    </div>
  );
}

export function Messages({ desk }: { readonly desk: Desk }): JSX.Element {
  const { message, unsaved } = desk;
  return (
    <>
      {unsaved.size > 0 && (
        <div class="pg-banner pg-warning" role="alert">
          <p>
            This browser could not save {listed([...unsaved.keys()])}: its storage is full or turned off.
            Download your code before you close the page.
          </p>
        </div>
      )}
      {message && (
        <div
          class={message.isNews ? 'pg-banner' : 'pg-banner pg-warning'}
          role={message.isNews ? 'status' : 'alert'}
        >
          <p>{message.text}</p>
          {message.damaged !== undefined && (
            <button class="pg-button" onClick={() => download('damaged-work.txt', message.damaged!)}>
              Download its text
            </button>
          )}
          <button class="pg-button" onClick={() => desk.tell()}>
            Close
          </button>
        </div>
      )}
    </>
  );
}

/** Reads the trader file whenever it or its format changes. Tells what is wrong with it, or what a new one holds. */
export function TradersBanner({ desk, work: { bench } }: DeskProps): JSX.Element | null {
  const { traders, settings } = bench;
  const [acknowledged, acknowledge] = useState(traders);
  const [reading, setReading] = useState<{ of: TraderFile; answer: Answer }>();
  useEffect(() => {
    if (!traders) return undefined;
    const controller = new AbortController();
    void ask({ command: 'read', bench: { ...bench, code: '' } }, controller.signal).then((answer) =>
      setReading({ of: traders, answer }),
    );
    return () => controller.abort();
  }, [traders, settings.decimal, settings.encoding]);
  const answer = reading && reading.of === traders ? reading.answer : undefined;
  if (answer?.type === 'failure') {
    return (
      <div class="pg-banner pg-warning" role="alert">
        <p>{problemForPage(answer.problem.message)}</p>
        <button class="pg-button" onClick={() => desk.change({ traders: undefined })}>
          Remove the file
        </button>
      </div>
    );
  }
  if (!traders || traders.base64 === acknowledged?.base64) return null;
  return (
    <div class="pg-banner" role="status">
      <p>
        {answer?.type === 'traders'
          ? `The market now has the ${plural(answer.buyers, 'buyer')} and ${plural(answer.sellers, 'seller')} of ${traders.name}.`
          : `Reading ${traders.name}…`}
      </p>
      <button class="pg-button" onClick={() => acknowledge(traders)}>
        Close
      </button>
    </div>
  );
}
